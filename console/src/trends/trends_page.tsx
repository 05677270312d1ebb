import { useSubject } from "../live/use_subject";
import { useSession } from "../session/context";
import { TrendForm } from "./trend_form";
import { TrendView } from "./trend_view";

export function TrendsPage() {
  const { trends } = useSession();
  useSubject(trends);
  return (
    <div class="page trends">
      <TrendForm desk={trends} />
      {trends.run ? (
        <TrendView key={trends.run.trend.id} run={trends.run} />
      ) : (
        <div class="card empty">Add variables and start the trend. They are sampled in every scan.</div>
      )}
    </div>
  );
}
