import type { Reading } from "../api/types";
import { actionHeight, actionIndent, stepHeight, textHeight } from "./drawing";
import type { Jump, StepBox, TransitionBar } from "./drawing";

/** Makes a shape work like a button. */
function pressable(label: string, onPress: () => void) {
  return {
    role: "button" as const,
    "aria-label": label,
    tabindex: -1,
    "data-rove": true,
    onClick: onPress,
    onKeyDown: (event: KeyboardEvent) => event.key === "Enter" && onPress(),
  };
}

interface StepProps {
  box: StepBox;
  active: Reading | undefined;
  time: Reading | undefined;
  onPress: () => void;
}

export function StepShape({ box, active, time, onPress }: StepProps) {
  const { step, width, qualifierWidth, actionWidth } = box;
  const state = !active ? "unknown" : active.value === "TRUE" ? "active" : "inactive";
  const shownTime = time && (state === "active" || time.value !== "T#0s") ? time.value : "";
  const actionsLeft = width / 2 + actionIndent;
  const actionsTop = Math.max(0, (stepHeight - box.actions.length * actionHeight) / 2);
  return (
    <g
      class={`step ${state} ${active?.forced ? "forced" : ""}`}
      transform={`translate(${box.x} ${box.y})`}
      {...pressable(`Step ${step.name}, ${state}`, onPress)}
    >
      <title>{`${step.name} ${shownTime}`}</title>
      {box.actions.length > 0 && <path d={`M${width / 2} ${stepHeight / 2}H${actionsLeft}`} />}
      <rect class="box" x={-width / 2} width={width} height={stepHeight} rx="3" />
      {step.initial && (
        <rect class="inner" x={2.5 - width / 2} y="2.5" width={width - 5} height={stepHeight - 5} rx="1" />
      )}
      <text class="name" y={shownTime ? 12 : stepHeight / 2}>
        {box.label}
      </text>
      {shownTime && (
        <text class="time" y="25" textLength={shownTime.length * 6.6 > width - 8 ? width - 8 : undefined}>
          {shownTime}
        </text>
      )}
      {box.actions.map(({ qualifier, label }, index) => (
        <g key={index} class="action" transform={`translate(${actionsLeft} ${actionsTop + index * actionHeight})`}>
          <rect width={qualifierWidth + actionWidth} height={actionHeight} />
          <path d={`M${qualifierWidth} 0v${actionHeight}`} />
          <text class="qualifier" x={qualifierWidth / 2} y={actionHeight / 2}>
            {qualifier}
          </text>
          <text x={qualifierWidth + 6} y={actionHeight / 2}>
            {label}
          </text>
        </g>
      ))}
    </g>
  );
}

export function TransitionShape({ bar, onPress }: { bar: TransitionBar; onPress: () => void }) {
  const { name, condition } = bar.transition;
  const middle = 3 + textHeight / 2;
  return (
    <g class="transition" transform={`translate(${bar.x} ${bar.y})`} {...pressable(`Transition ${condition}`, onPress)}>
      <title>{name ? `${name} := ${condition}` : condition}</title>
      <rect x="-11" y={middle - 1.5} width="22" height="3" rx="1" />
      {bar.order !== undefined && (
        <text class="order" x="-16" y={middle}>
          {bar.order}
        </text>
      )}
      {bar.lines.map((line, index) => (
        <text key={index} x="18" y={middle + index * textHeight}>
          {line}
        </text>
      ))}
    </g>
  );
}

export function JumpShape({ jump, onPress }: { jump: Jump; onPress: () => void }) {
  return (
    <g class="jump" transform={`translate(${jump.x} ${jump.y})`} {...pressable(`Jump: ${jump.label}`, onPress)}>
      <path d="M0 0v4M-5 4h10l-5 8z" />
      <text x="12" y="8">
        {jump.label}
      </text>
    </g>
  );
}
