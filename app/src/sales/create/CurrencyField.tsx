import { isNativeMint } from "@lastcall/sdk";
import { type ReactNode, useState } from "react";
import { symbolOf } from "../../lib/format";
import { readAddress } from "../../lib/input";
import { settings } from "../../settings";
import { Choice } from "../../ui/Choice";
import { type FieldState, Field } from "../../ui/Field";

const OWN = readAddress(settings.cashMint ?? "").value;
/** The names of the currencies on offer, by the text that each puts in the field. */
const KNOWN = { ...(OWN && !isNativeMint(OWN) && { [OWN]: symbolOf({ mint: OWN }) }), SOL: "SOL" };

/** The operator's currency, SOL, or any mint by its address. */
export function CurrencyField(field: FieldState): ReactNode {
  const [isOther, setOther] = useState(!Object.hasOwn(KNOWN, field.value));
  const choose = (key: string): void => {
    setOther(key === "other");
    field.onChange(key === "other" ? "" : key);
  };
  return (
    <>
      <Choice
        label="Currency"
        options={{ ...KNOWN, other: "Another" }}
        value={isOther ? "other" : field.value}
        onChange={choose}
      />
      {(isOther || field.error) && (
        <Field label="Currency address" className="code" hint="The mint that buyers pay in." {...field} />
      )}
    </>
  );
}
