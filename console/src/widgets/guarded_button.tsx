import type { ComponentChildren } from "preact";

interface Props {
  /** Why it cannot be used now. */
  obstacle: string | undefined;
  onClick: (event: MouseEvent) => void;
  class?: string;
  children: ComponentChildren;
}

/** A button that says why it is disabled. It can still take the focus, so that keyboards and fingers get the reason. */
export function GuardedButton({ obstacle, onClick, class: classes = "", children }: Props) {
  return (
    <button
      type="button"
      class={`guarded ${classes}`}
      aria-disabled={obstacle !== undefined}
      aria-description={obstacle}
      onClick={obstacle === undefined ? onClick : (event) => event.currentTarget.focus()}
    >
      {children}
      {obstacle && (
        <span class="reason" aria-hidden="true">
          {obstacle}
        </span>
      )}
    </button>
  );
}
