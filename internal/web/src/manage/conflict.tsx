import { named, t } from "../i18n";
import { Notice } from "../ui/states";
import { changedColumns, type Draft, sameShape } from "./draft";

interface Props {
  original: Draft;
  mine: Draft;
  /** It is absent if they removed the asset. */
  theirs?: Draft;
  onMerge: () => void;
  onDiscard: () => void;
}

/** Shows what another editor changed meanwhile, beside this editor's own values. */
export function Conflict({ original, mine, theirs, onMerge, onDiscard }: Props) {
  const columns = theirs ? changedColumns(original, theirs) : [];
  const moved = theirs && !sameShape(original, theirs);
  return (
    <div class="stack conflict">
      <Notice tone="danger">
        <strong>{t(theirs ? "conflict.changed" : "conflict.removed")}</strong>
        <p>{t("conflict.unsaved")}</p>
        {moved && <p>{t("conflict.moved")}</p>}
        {theirs && !moved && columns.length === 0 && <p>{t("conflict.pending")}</p>}
      </Notice>
      {columns.length > 0 && (
        <table>
          <thead>
            <tr>
              <td />
              <th scope="col">{t("conflict.theirs")}</th>
              <th scope="col">{t("conflict.mine")}</th>
            </tr>
          </thead>
          <tbody>
            {columns.map((name) => (
              <tr key={name}>
                <th scope="row">{named("column", name)}</th>
                <td dir="auto">{theirs?.columns[name]}</td>
                <td dir="auto">{mine.columns[name]}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <div class="row">
        {theirs && (
          <button type="button" name="merge" onClick={onMerge}>
            {t("conflict.merge")}
          </button>
        )}
        <button type="button" name="discard" onClick={onDiscard}>
          {t("conflict.discard")}
        </button>
      </div>
    </div>
  );
}
