import { useEffect, useRef, useState } from "preact/hooks";
import type { User } from "../store/shapes.ts";
import { t } from "../words/translate.ts";
import { useTablet } from "./context.ts";
import { Keypad } from "./Keypad.tsx";

const LONGEST_PIN = 8;

interface Props {
  user: User;
  action: string;
  /** What is still lacking, if anything, before the PIN is worth checking. */
  lack?: () => string | null;
  /** Resolves to a problem, if there was one. */
  onRight: () => Promise<string | null> | null;
}

export function PinEntry({ user, action, lack, onRight }: Props) {
  const tablet = useTablet();
  const [pin, setPin] = useState("");
  const [problem, setProblem] = useState<string | null>(null);
  const isBusy = useRef(false);
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => field.current?.focus({ preventScroll: true }), []);

  const check = async () => {
    const { isRight, waitMs } = await tablet.pins.check(user, pin);
    setPin("");
    if (isRight) return onRight();
    return waitMs
      ? t("Too many wrong PINs. Try again in {n} s.", { n: Math.ceil(waitMs / 1000) })
      : t("Wrong PIN.");
  };
  const submit = async () => {
    if (isBusy.current) return;
    isBusy.current = true;
    try {
      setProblem(lack?.() ?? (pin ? await check() : t("Enter your PIN.")));
    } finally {
      isBusy.current = false;
    }
  };
  const change = (text: string) => {
    setPin(text.replace(/\D/g, "").slice(0, LONGEST_PIN));
    setProblem(null);
  };
  return (
    <div class="pin">
      <label>
        {t("PIN of {name}", { name: user.name })}
        {/* Not type=password: a shared tablet must not offer to remember it. */}
        <input
          ref={field}
          class="masked"
          inputMode="none"
          autoComplete="off"
          value={pin}
          onInput={(event) => change(event.currentTarget.value)}
          onKeyDown={(event) => event.key === "Enter" && submit()}
        />
      </label>
      {problem && (
        <p class="notice bad" role="alert">
          {problem}
        </p>
      )}
      <Keypad text={pin} onChange={change} onEnter={submit} enter={action} digitsOnly />
    </div>
  );
}
