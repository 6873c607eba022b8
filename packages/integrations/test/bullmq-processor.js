// Runs in a sandbox, which has no member.
export default async function process(job) {
  await job.log('started');
  await job.updateProgress(50);
  await job.updateData({ isSeen: true });
  if (job.attemptsMade === 0) throw new Error('not yet');
  return job.getChildrenValues();
}
