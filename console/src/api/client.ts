import { Turnstile } from "./turnstile";

/** `status` is that of HTTP, or 0 if no whole answer came. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly hint = "",
  ) {
    super(message);
  }
}

export function asApiError(error: unknown): ApiError {
  return error instanceof ApiError ? error : new ApiError(0, error instanceof Error ? error.message : String(error));
}

const questionPatience = 5_000;
const commandPatience = 30_000;
const downloadPatience = 600_000;

async function refusal(response: Response): Promise<ApiError> {
  const { error } = (await response.json()) as { error: { message: string; hint: string } };
  return new ApiError(response.status, error.message, error.hint);
}

/** The controller's API, as the holder of one token. */
export class Client {
  // A browser opens at most six connections to a host. Questions get four, so that a stop never waits behind them.
  private readonly questions = new Turnstile(4);

  constructor(
    private readonly token: string,
    private readonly onUnauthorised: (error: ApiError) => void,
  ) {}

  /** For requests that change nothing. With a body it is a POST. */
  ask<T>(route: string, body?: object): Promise<T> {
    return this.questions.pass(() =>
      this.exchange(body ? "POST" : "GET", route, body, questionPatience, (response) => response.json() as Promise<T>),
    );
  }

  /** For requests that change something. They are never repeated. */
  async command<T = unknown>(route: string, body?: object, method = "POST"): Promise<T> {
    try {
      return await this.exchange(method, route, body, commandPatience, (response) => response.json() as Promise<T>);
    } catch (error) {
      const failure = asApiError(error);
      throw failure.status === 0 ? new ApiError(0, failure.message, "it may have been carried out anyway") : failure;
    }
  }

  download(route: string): Promise<Blob> {
    return this.questions.pass(() => this.exchange("GET", route, undefined, downloadPatience, (each) => each.blob()));
  }

  private async exchange<T>(
    method: string,
    route: string,
    body: object | undefined,
    patience: number,
    decode: (response: Response) => Promise<T>,
  ): Promise<T> {
    const signal = AbortSignal.timeout(patience);
    let failure: ApiError;
    try {
      const response = await fetch(`/api/v1/${route}`, {
        method,
        headers: { Authorization: `Bearer ${this.token}` },
        body: body ? JSON.stringify(body) : null,
        cache: "no-store",
        // What a page gives back as it closes must outlive it.
        keepalive: method === "DELETE",
        signal,
      });
      if (response.ok) {
        return await decode(response);
      }
      failure = await refusal(response);
    } catch {
      throw new ApiError(0, signal.aborted ? "the controller does not answer" : "the controller cannot be reached");
    }
    if (failure.status === 401) {
      this.onUnauthorised(failure);
    }
    throw failure;
  }
}
