# From the repository's root: docker build -f examples/deploy/Dockerfile -t uncorded:0.2.0 .

FROM node:22-slim AS build
WORKDIR /src
COPY . .
RUN npm run build
# The bundle needs only the root's runtime dependencies, at the lockfile's versions.
RUN mkdir ../app && cp -r dist package.json pnpm-lock.yaml pnpm-workspace.yaml ../app
WORKDIR /app
RUN npx --yes "$(node -p "require('./package.json').packageManager")" install --prod --frozen-lockfile --ignore-scripts

FROM node:22-slim
WORKDIR /app
COPY --from=build /app .
# A volume that is mounted here, for UNCORDED_DATA_DIR, takes this folder's owner.
RUN install -d -o node -g node /data
ENV NODE_ENV=production UNCORDED_HOST=0.0.0.0
# The image's `node` user, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 8199/tcp 8199/udp
# No shell and no npm in between: SIGTERM must reach the member, so that it hands over.
ENTRYPOINT ["node", "dist/cli.js"]
CMD ["serve"]
