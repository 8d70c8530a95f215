import maplibre, { type Map as MapLibre, type PointLike } from "maplibre-gl";
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { load, route } from "../api";
import { t } from "../i18n";
import type { AssetPage, Study } from "../model";
import { go, type Position } from "../state";
import { IconButton } from "../ui/icon";
import { Empty, Loading, Notice } from "../ui/states";
import { assetLayers, hasTown } from "./assets";
import { fit, link, startingCamera } from "./camera";
import { type Bounds, boundsOf, vertices } from "./geometry";
import { addImage } from "./images";
import { Labels, type Pin, ScaleBar } from "./labels";
import { Legend } from "./legend";
import { mapStyle, type Settings, type Theme } from "./style";

maplibre.setWorkerUrl(new URL("app/worker.js", document.baseURI).href);

interface Props {
  study: Study;
  themes: Theme[];
  pins?: Pin[];
  /** Takes every click. Without it, a click picks the asset or the place under it. */
  onPick?: (point: Position) => void;
  /** A map on a sheet keeps its picture for the printer, and leaves the legend to the sheet. */
  printed?: boolean;
  /** The second of two maps starts with its legend folded. */
  second?: boolean;
  children?: ComponentChildren;
}

export const pickPoint = (point: Position) => go({ point: point.map((x) => x.toFixed(6)).join(), asset: null });

function pick(map: MapLibre, point: Position) {
  const { x, y } = map.project(point);
  const layers = assetLayers.filter((id) => map.getLayer(id));
  const near = (reach: number) => {
    const box: [PointLike, PointLike] = [
      [x - reach, y - reach],
      [x + reach, y + reach],
    ];
    return map.queryRenderedFeatures(box, { layers })[0]?.properties;
  };
  const asset = layers.length > 0 && (near(0.5) ?? near(4));
  if (!asset) pickPoint(point);
  else if (asset.count > 1) map.easeTo({ center: point, zoom: map.getZoom() + 2 });
  else go({ asset: asset.id, point: null });
}

/** The terrain may reach far out to sea, so the map opens on the assets. It is null until they are known. */
function homeOf(study: Study): Bounds | null {
  if (study.view !== "full" || study.asset_count < 2) return study.bounds;
  const { data, error } = load<AssetPage>(route(study, "/assets", { limit: 300, sort: "risk" }));
  return data ? boundsOf(data.features.flatMap((feature) => vertices(feature.geometry))) : error ? study.bounds : null;
}

/** A map of a study's terrain with themes over it. North is always up. */
export function MapPane(props: Props) {
  const settings = load<Settings>("app/settings.json");
  const home = homeOf(props.study);
  if (home && (settings.data || settings.error))
    return <LiveMap {...props} home={home} settings={settings.data ?? {}} />;
  return (
    <div class="pane" aria-busy="true">
      <Loading />
    </div>
  );
}

function createMap(container: HTMLElement, home: Bounds, printed: boolean): MapLibre {
  const map = new maplibre.Map({
    container,
    style: { version: 8, sources: {}, layers: [] },
    ...startingCamera(home),
    maxZoom: 20,
    maxPitch: 0,
    dragRotate: false,
    attributionControl: false,
    fadeDuration: 0,
    canvasContextAttributes: { preserveDrawingBuffer: printed },
    ...(printed && { pixelRatio: 2 }),
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.on("styleimagemissing", ({ id }) => addImage(map, id));
  return map;
}

function LiveMap(props: Props & { home: Bounds; settings: Settings }) {
  const { study, themes, settings, home, printed = false } = props;
  const container = useRef<HTMLDivElement>(null);
  const onPick = useRef(props.onPick);
  onPick.current = props.onPick;
  const [map, setMap] = useState<MapLibre>();
  const [busy, setBusy] = useState(true);
  const [trouble, setTrouble] = useState<"webgl" | "tiles" | "base">();
  const [crowded, setCrowded] = useState(false);

  useEffect(() => {
    if (!container.current) return;
    let map: MapLibre;
    try {
      map = createMap(container.current, home, printed);
    } catch {
      return setTrouble("webgl");
    }
    const choose = ({ lng, lat }: maplibre.LngLat) =>
      onPick.current ? onPick.current([lng, lat]) : pick(map, [lng, lat]);
    map.on("click", (event) => choose(event.lngLat));
    map.getCanvas().addEventListener("keydown", (event) => event.key === "Enter" && choose(map.getCenter()));
    map.on("error", (event) =>
      setTrouble((was) => ("sourceId" in event && event.sourceId === "base" ? (was ?? "base") : "tiles")),
    );
    map.on("dataloading", () => setBusy(true));
    map.on("movestart", () => setBusy(true));
    map.on("idle", () => {
      setBusy(false);
      setCrowded(!!map.getSource("run") && map.querySourceFeatures("run", { sourceLayer: "omitted" }).length > 0);
    });
    map.once("load", () => setMap(map));
    const unlink = link(map);
    return () => {
      unlink();
      map.remove();
    };
  }, []);

  const style = mapStyle(study, settings, themes);
  useEffect(() => {
    map?.setStyle(style).triggerRepaint();
    setBusy(true);
  }, [map, JSON.stringify(style)]);
  const label = t("map.label");
  useEffect(() => map?.getCanvas().setAttribute("aria-label", label), [map, label]);

  if (trouble === "webgl") {
    return (
      <div class="pane">
        <Empty icon="warning" title={t("map.no_webgl")}>
          {t("map.no_webgl_remedy")}
        </Empty>
      </div>
    );
  }
  return (
    <div class="pane" aria-busy={busy || !map}>
      <div class="canvas" ref={container} dir="ltr" />
      <div class="crosshair">
        <span>{t("map.keys")}</span>
      </div>
      {map && <Labels map={map} pins={props.pins ?? []} passive={!!props.onPick} town={hasTown(study)} />}
      {map && (
        <div class="map-buttons">
          <IconButton icon="plus" label={t("map.zoom_in")} onClick={() => map.zoomIn()} />
          <IconButton icon="minus" label={t("map.zoom_out")} onClick={() => map.zoomOut()} />
          <IconButton icon="frame" label={t("map.home")} onClick={() => fit(map, home)} />
        </div>
      )}
      {map && <ScaleBar map={map} credit={settings.base_map_credit} />}
      {!printed && <Legend themes={themes} folded={props.second} />}
      <div class="map-messages">
        {props.children}
        {crowded && <Notice tone="warning">{t("map.crowded")}</Notice>}
        {trouble && (
          <Notice tone={trouble === "base" ? "warning" : "danger"}>
            {t(`map.failed_${trouble}`)}{" "}
            <button type="button" onClick={() => location.reload()}>
              {t("action.retry")}
            </button>
          </Notice>
        )}
      </div>
    </div>
  );
}
