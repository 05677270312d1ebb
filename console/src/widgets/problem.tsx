import type { ApiError } from "../api/client";

export function Problem({ error }: { error: ApiError | undefined }) {
  return (
    error && (
      <p class="problem" role="alert">
        {error.message}
        {error.hint && <span class="hint">{error.hint}</span>}
      </p>
    )
  );
}

/** In the place of what has not come yet. */
export function Pending({ error }: { error: ApiError | undefined }) {
  return <div class="empty">{error ? <Problem error={error} /> : "Loading…"}</div>;
}
