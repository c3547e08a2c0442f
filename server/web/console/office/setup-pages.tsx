import { Facts } from "../../site/parts.tsx";
import { type FormState, type Frame, Notice, type Page, screen } from "../parts.tsx";
import { OfficeFields } from "./fields.tsx";

export function setupPage(frame: Frame, code: string, form: FormState): Page {
  return screen(
    frame,
    { title: "Set up Allot for your office", errors: form.errors, nav: "none" },
    <form method="post" action="setup">
      <input type="hidden" name="code" value={code} />
      <p>You do this once. You can change all three answers later.</p>
      <OfficeFields form={form} />
      <div class="actions main">
        <button type="submit">Set up Allot</button>
      </div>
    </form>,
  );
}

export function wrongLinkPage(frame: Frame): Page {
  const { html } = screen(
    frame,
    { title: "Allot is not set up yet", nav: "none" },
    <p>
      To set it up, open the whole link that Allot printed when it started. A link from an earlier start no longer
      works.
    </p>,
  );
  return { status: 403, html };
}

/** Its button is the sign-in form, so that the browser offers to remember the token. */
export function tokenPage(frame: Frame, made: { name: string; token: string; dir: string }): Page {
  return screen(
    frame,
    { title: "Keep your token", nav: "none" },
    <form method="post" action="console/sign-in">
      <Notice tone="success">{`Allot is set up for ${made.name}.`}</Notice>
      <p>
        This token is your password for the console. <strong>It is shown only this once.</strong> Copy it into your
        password manager, or print this page and lock it away.
      </p>
      <pre>{made.token}</pre>
      <Facts facts={[["Your draws are kept in", <code key="dir">{made.dir}</code>]]} />
      <input type="text" name="username" value={made.name} autocomplete="username" hidden />
      <input type="password" name="token" value={made.token} autocomplete="new-password" hidden />
      <div class="actions main">
        <button type="submit">I have kept it: open the console</button>
      </div>
    </form>,
  );
}
