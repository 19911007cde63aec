// Node reads these certificates at start, which takes longer than a short document.
const { NODE_EXTRA_CA_CERTS: _certificates, ...inherited } = process.env;

export const TIMING_ENVIRONMENT = { ...inherited, SOURCE_DATE_EPOCH: "1700000000", FORCE_SOURCE_DATE: "1" };

export const median = (values) => values.toSorted((left, right) => left - right)[values.length >> 1];
