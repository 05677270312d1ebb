import type { FunctionComponent } from "preact";
import { useErrorBoundary, useState } from "preact/hooks";
import { DevicesPage } from "../devices/devices_page";
import { OverviewPage } from "../overview/overview_page";
import { ProgramPage } from "../program/program_page";
import { InspectContext } from "../session/context";
import { TrendsPage } from "../trends/trends_page";
import { VariableDialog } from "../variables/variable_dialog";
import { VariablesPage } from "../variables/variables_page";
import type { Page, Route } from "./route";

const components: Record<Page, FunctionComponent<{ parameters: URLSearchParams }>> = {
  Overview: OverviewPage,
  Devices: DevicesPage,
  Variables: VariablesPage,
  Program: ProgramPage,
  Trends: TrendsPage,
};

function Content({ route }: { route: Route }) {
  const [inspected, inspect] = useState<string>();
  // A page that fails to render would otherwise stay on the screen with its last values.
  const [error] = useErrorBoundary() as [unknown, () => void];
  if (error) {
    return <p class="empty">This page cannot be shown{error instanceof Error && `: ${error.message}`}</p>;
  }
  const Component = components[route.page];
  return (
    <InspectContext.Provider value={inspect}>
      <Component parameters={route.parameters} />
      {inspected !== undefined && (
        <VariableDialog key={inspected} name={inspected} onClose={() => inspect(undefined)} />
      )}
    </InspectContext.Provider>
  );
}

export function PageFrame({ route, loaded }: { route: Route; loaded: boolean }) {
  return (
    <main aria-label={route.page}>
      {loaded || route.page === "Overview" ? (
        <Content key={route.page} route={route} />
      ) : (
        <p class="empty">
          The controller has no program. Give it one with <code>takt load</code>.
        </p>
      )}
    </main>
  );
}
