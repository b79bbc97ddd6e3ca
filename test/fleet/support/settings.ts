/** For a controller in this process, on free loopback ports. */
export const TEST_SETTINGS = {
  listen: { host: '127.0.0.1', port: 0 },
  agentListen: { host: '127.0.0.1', port: 0 },
  advertise: [],
  compileTimeoutMs: 100_000,
  certificateLifetimeMs: 86_400_000,
  historyDays: 400,
  metricsRules: 10_000,
  requestsPerSecond: 10_000,
  deliveriesAtOnce: 250,
  offlineAfterMs: 120_000,
  resetAdminToken: false,
};
