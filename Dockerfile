# docker build --target controller --tag glacis-controller .
# docker build --target agent --tag glacis-agent .

# Any Debian or Ubuntu image with npm and Node 20.19 or later.
ARG BASE=node:24-bookworm-slim

FROM ${BASE} AS build
WORKDIR /opt/glacis
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN node scripts/build.mjs \
  && npm prune --omit=dev --ignore-scripts --no-audit --no-fund \
  && mkdir /package \
  && mv LICENSE package.json deploy dist node_modules /package

FROM ${BASE} AS agent
RUN apt-get update \
  && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends conntrack iproute2 ipset iptables nftables \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -m 700 /var/lib/glacis-agent \
  && mkdir -p /etc/glacis/tables
COPY --from=build /package/dist/glacis-agent.cjs /usr/local/bin/glacis-agent
VOLUME /var/lib/glacis-agent
ENTRYPOINT ["glacis-agent"]
CMD ["run"]

FROM ${BASE} AS controller
RUN useradd --uid 7480 --user-group --home-dir /var/lib/glacis-controller --shell /usr/sbin/nologin glacis \
  && install -d -m 700 -o glacis -g glacis /var/lib/glacis-controller \
  && ln -s /opt/glacis/dist/glacis.js /usr/local/bin/glacis
COPY --from=build /package /opt/glacis
ENV GLACIS_DATA_DIR=/var/lib/glacis-controller
USER 7480:7480
VOLUME /var/lib/glacis-controller
EXPOSE 7443 7480
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["node", "/opt/glacis/deploy/docker/health.mjs"]
ENTRYPOINT ["glacis"]
CMD ["controller", "--listen", "7480"]
