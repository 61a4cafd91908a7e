/** A cluster could not be reached, or refused a request, or gave only part of an answer. */
export class ClusterError extends Error {
  override readonly name: string = "ClusterError";
  /** Of HTTP, if the cluster answered with an error. */
  readonly status: number | undefined;

  constructor(message: string, status?: number) {
    super(message);
    this.status = status;
  }
}
