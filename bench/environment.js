/** For timed processes. Extra certificates add a long wait to every start of Node, which would skew the ratios. */
export const env = {
  ...process.env,
  NODE_EXTRA_CA_CERTS: undefined,
  NODE_OPTIONS: undefined,
  GITHUB_ACTIONS: undefined,
};
