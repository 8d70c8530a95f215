import { load, route } from "../api";
import { t } from "../i18n";
import type { Study } from "../model";
import type { Position } from "../state";
import { Chart, type Point, type Series } from "../ui/chart";

type Samples = (number | null)[];

export interface Profile {
  bearing_deg: number;
  sea_level_m: number;
  distance_m: number[];
  line: Position[];
  ground_m: Samples;
  tsunami: Record<string, { depth_m: Samples; elevation_m: Samples }>;
}

export const loadProfile = (study: Study, point: Position | null) =>
  load<Profile>(point && route(study, "/profile", { lon: point[0], lat: point[1] }));

/** The ground, the still sea and a tsunami's highest water, along the flow through a point. */
export function ProfileChart({ profile, scenario }: { profile: Profile; scenario?: string }) {
  const along = (values: Samples): Point[] => profile.distance_m.map((distance, i) => [distance, values[i] ?? null]);
  const { ground_m: ground, sea_level_m: seaLevel } = profile;
  const water = scenario ? profile.tsunami[scenario]?.elevation_m : undefined;
  const sea = ground.map((height) => (height !== null && height < seaLevel ? seaLevel : null));
  const series: Series[] = [
    ...(water ? [{ title: t("profile.water"), colour: "#3b62c4", points: along(water), fill: ground }] : []),
    { title: t("profile.sea"), colour: "#4596b8", points: along(sea), fill: ground, dashed: true },
    { title: t("profile.ground"), colour: "#8a6d3b", points: along(ground), fill: "foot" },
  ];
  return (
    <Chart
      title={t("profile.title")}
      x={{ title: t("profile.distance") }}
      y={{ title: t("profile.elevation") }}
      series={series}
      marker={0}
    />
  );
}
