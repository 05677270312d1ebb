const moves: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** Left and right move among the `data-rove` elements within, so that hundreds of them are one stop for Tab. */
export function rove(event: KeyboardEvent): void {
  const move = moves[event.key];
  if (move === undefined || event.altKey || event.shiftKey || !(event.currentTarget instanceof Element)) {
    return;
  }
  const frame = event.currentTarget.getBoundingClientRect();
  const items = [...event.currentTarget.querySelectorAll<HTMLElement | SVGElement>("[data-rove]")];
  const at = items.findIndex((item) => item === document.activeElement);
  const next = at < 0 ? items.find((item) => item.getBoundingClientRect().top >= frame.top) : items[at + move];
  if (next) {
    event.preventDefault();
    next.focus();
  }
}
