# One image for every part (the services and the worker).
# From the repository's root: docker build -f deploy/Dockerfile -t nross-access .
# For an HSM, derive an image that adds the vendor's PKCS#11 library.

FROM node:24-bookworm AS build
WORKDIR /app
COPY . .
# The desk program, which the gateway serves, can be built only on x86-64.
ARG DESK=true
# `npm ci` also builds. It skips a platform's binary that it cannot fetch, so the last line loads them.
RUN --mount=type=cache,target=/root/.npm \
    npm ci \
    && if [ "$DESK" = true ]; then npm run build:desk && rm -r dist/desk/*-x64; fi \
    && npm prune --omit=dev --ignore-scripts \
    && node -e "require('koffi'); require('@node-rs/argon2')"

FROM node:24-bookworm-slim
ENV NODE_ENV=production
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/deploy/local deploy/local
COPY --from=build /app/dist dist
# Not the image's user 1000: on a host that id is usually a person, who could then read the secret files.
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin nross
USER 10001:10001
EXPOSE 8443 8444 8445
ENTRYPOINT ["node", "dist/nross.js"]
CMD ["--help"]
