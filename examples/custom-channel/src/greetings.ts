import type { Channel } from '@uncorded/links';

/** Sends one line of text to each peer that has this channel too, and reports theirs. */
export function greetings(text: string, onGreeting: (from: string, text: string) => void): Channel {
  return {
    number: 100,
    feature: 'greetings',
    maxFrameBytes: 1024,
    open(sender) {
      sender.send(Buffer.from(text));
      return { receive: (frame) => onGreeting(sender.peer.id, Buffer.from(frame).toString()) };
    },
  };
}
