/** The answers of the loss and retrofit routes. A null amount is not known; it is never zero. */
import { compact, number, t } from "../i18n";
import type { Risk } from "../model";

export interface Total {
  annual_loss: number | null;
  annual_downtime_days: number | null;
}

export interface AssetLoss extends Total {
  asset: string;
  status: "assessed" | "partial" | "not_assessed" | "no_value";
  hazards?: Record<string, Total & { not_assessed?: string; caveats?: string[] }>;
}

export interface LossReport extends Total {
  currency: string;
  hazards: Record<string, Total>;
  incomplete_assets: number;
  exceedance: { return_period_years: number; loss: number }[] | null;
  assets: AssetLoss[] | null;
  missing_data: { asset: string; name: string; reasons: string[] }[] | null;
  assumptions: string[] | null;
}

export interface Retrofit {
  asset: string;
  asset_name: string;
  option: string;
  size?: number;
  size_unit?: string;
  cost: number | null;
  cost_basis?: string;
  annual_loss_avoided: number | null;
  benefit_cost_ratio: number | null;
  risk_before: Risk;
  risk: Risk;
  meets_grade: boolean;
  harmful?: boolean;
}

interface Spending {
  budget: number;
  total_cost: number;
  annual_loss_avoided: number;
}

export interface RetrofitPlan extends Spending {
  currency: string;
  benefit_cost_ratio: number | null;
  life_years: number;
  discount_rate: number;
  greatest_useful_budget: number;
  selected: Retrofit[] | null;
  unpriced_assets: string[] | null;
  curve: Spending[] | null;
}

export const money = (amount: number | null, currency = "") =>
  amount === null ? t("risk.unknown") : `${compact(amount)} ${currency}`.trim();

export const days = (count: number | null) => (count === null ? t("risk.unknown") : number(count));
