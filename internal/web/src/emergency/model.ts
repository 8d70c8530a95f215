import type { LineString } from "geojson";

export interface Totals {
  speed_m_s: number;
  outside: number;
  reach_dry_ground: number;
  reach_refuge: number;
  refuge_full: number;
  too_late: number;
  no_route: number;
  not_assessed: number;
  cannot_make_it: number;
  longest_minutes: number;
}

export interface Refuge {
  id: string;
  name: string;
  lon: number;
  lat: number;
  status: "designated" | "verified" | "unverified" | "unfit" | "dry" | "not_assessed";
  reasons?: string[];
  provisional: boolean;
  in_use: boolean;
  capacity?: number | null;
  people: number;
  lowest_safe_floor?: number | null;
}

export interface ProposedSite {
  rank: number;
  kind: "building" | "open_ground";
  name?: string;
  lon: number;
  lat: number;
  capacity: number;
  people_saved: number;
}

/** The evacuation from one tsunami. */
export interface Report {
  scenario: string;
  arrival_known: boolean;
  first_arrival_s?: number | null;
  /** By then, half of the flooded land is under water. */
  median_arrival_s?: number | null;
  delay_s: number;
  speed_m_s: number;
  people: number;
  totals: Totals[];
  saved_is_upper_bound?: boolean;
  refuges: Refuge[] | null;
  siting?: { people_saved: number; sites: ProposedSite[] | null };
}

export interface Walk {
  minutes: number;
  climb_minutes: number;
  delay_minutes: number;
  distance_m: number;
  margin_minutes: number | null;
  /** It is null where the wave's arrival is not known, or the walk is in doubt. */
  in_time: boolean | null;
  doubt?: "refuge" | "bridge";
  route: LineString;
  destination: Partial<Omit<Refuge, "reasons">> & { kind: "dry_ground" | "refuge"; lon: number; lat: number };
}
