import { useEffect, useRef } from "preact/hooks";
import { useFetched } from "./api/fetched";
import { connection, session } from "./api/live";
import type { Plant } from "./api/types";
import { DiagramView } from "./diagram/view";
import { FaceplateView } from "./faceplate/view";
import { Banners, Header } from "./header";
import { Overview } from "./overview/view";
import { Card, Placeholder } from "./parts/card";
import { Dialogs } from "./parts/dialog";
import { LoginForm } from "./parts/login";
import { route } from "./route";
import { TrendsView } from "./trend/view";
import { TuningView } from "./tuning/view";

function CurrentView({ plant }: { plant: Plant }) {
  const { view, query } = route.value;
  const block = query.get("block") ?? undefined;
  switch (view) {
    case "overview":
      return <Overview plant={plant} search={query.get("search") ?? ""} />;
    case "faceplate":
      return <FaceplateView plant={plant} block={block} />;
    case "trends":
      return <TrendsView plant={plant} chosen={query.has("point") ? query.getAll("point") : undefined} />;
    case "diagram":
      return <DiagramView plant={plant} scope={query.get("scope") ?? undefined} selected={query.get("select") ?? ""} />;
    case "tuning":
      return <TuningView plant={plant} block={block} />;
    default:
      return <Placeholder text="There is no such view." />;
  }
}

function Panel() {
  const { data: plant, error } = useFetched<Plant>("plant");
  const firstVersion = useRef<string | undefined>(undefined);
  useEffect(() => {
    if (!plant) return;
    document.title = `${plant.name} · Takt`;
    // Another release of Takt brings its own page.
    firstVersion.current ??= plant.version;
    if (plant.version !== firstVersion.current) location.reload();
  }, [plant]);

  return (
    <>
      <div class="top">
        <Header plant={plant} />
        <Banners />
      </div>
      <main>{plant ? <CurrentView plant={plant} /> : <Placeholder text={error} />}</main>
      <footer>
        Takt {plant?.version} · <a href="licenses.txt">Licences</a>
      </footer>
    </>
  );
}

export function App() {
  return (
    <div class={connection.value === "lost" ? "app stale" : "app"}>
      {session.value?.may_view === false ? (
        <main class="gate">
          <Card title="Log in to Takt">
            <LoginForm />
          </Card>
        </main>
      ) : (
        <Panel />
      )}
      <Dialogs />
    </div>
  );
}
