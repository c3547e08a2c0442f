import { type FormState, type Frame, Input, Notice, type Screen, screen } from "./parts.tsx";

interface SignIn {
  /** The path below `/console/` to go on to. */
  readonly next: string;
  readonly error?: string;
  /** A form was sent with no session. Signing in happens in another tab, so that this one can send it again. */
  readonly hasUnsentForm?: boolean;
}

export function signInPage(frame: Frame, { next, error, hasUnsentForm }: SignIn): Screen {
  const form: FormState = { values: {}, errors: error ? { token: error } : {} };
  const page = screen(
    frame,
    { title: "Sign in to the console", errors: form.errors, nav: "public" },
    <>
      {hasUnsentForm ? (
        <Notice tone="warning">
          You were signed out, so that form was not taken, but it is not lost. Sign in below, which opens a new tab.
          Then come back to this tab, reload it, and let the browser send the form again.
        </Notice>
      ) : (
        <p>The console is where the official announces and runs draws. To read or check one, you need no token.</p>
      )}
      <form method="post" action={`${frame.root}console/sign-in`} target={hasUnsentForm ? "_blank" : undefined}>
        <input type="hidden" name="next" value={next} />
        <Input
          form={form}
          name="token"
          kind="password"
          label="Token"
          hint={
            <>
              64 letters and digits, shown once when Allot was set up. If it is lost, whoever runs this server can make
              a new one with <code>allot token</code>.
            </>
          }
        />
        <button type="submit">Sign in</button>
      </form>
    </>,
  );
  return { html: page.html, status: error || hasUnsentForm ? 401 : 200 };
}
