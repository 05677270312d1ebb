import type { ComponentChildren } from "preact";

interface Props {
  title: string;
  class?: string;
  /** Beside the title. */
  tools?: ComponentChildren;
  children: ComponentChildren;
}

export function Card({ title, class: classes = "", tools, children }: Props) {
  return (
    <section class={`card ${classes}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

export function Figure({ label, alarming, children }: { label: string; alarming?: boolean; children: string }) {
  return (
    <div class={`figure ${alarming ? "alarming" : ""}`}>
      <dt>{label}</dt>
      <dd class="live">{children}</dd>
    </div>
  );
}
