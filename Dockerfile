FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN node scripts/setup.js \
  && node dist/services/cli/main.js generate demo --out demo-grid.json \
  && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
ENV NODE_ENV=production
COPY --from=build /app/package.json /app/demo-grid.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
RUN ln -s /app/dist/services/cli/main.js /usr/local/bin/gridwarden \
  && install -d -o node -g node /data
USER node
WORKDIR /data
EXPOSE 7420
HEALTHCHECK --interval=5s --timeout=5s --start-period=120s --retries=6 \
  CMD ["node", "-e", "fetch('http://127.0.0.1:7420/readyz').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["gridwarden"]
CMD ["serve", "--host", "0.0.0.0"]
