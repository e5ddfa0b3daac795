/** Exit statuses. Where several apply, the highest wins. */
export const enum Status {
  Success = 0,
  Failure = 1,
  Error = 2,
}
