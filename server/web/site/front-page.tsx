import { Layout, renderPage } from "./layout.tsx";
import type { Site } from "./resource.ts";

export function frontPage({ ledger }: Site): string {
  return renderPage(
    <Layout title="Draws" origin={ledger.key.name} root="./">
      <h1>Draws</h1>
      <ul>
        {ledger.drawIds(-1).map((id) => (
          <li key={id}>
            <a href={`draws/${id}/`}>{ledger.draw(id).announcement.title}</a>
          </li>
        ))}
      </ul>
    </Layout>,
  );
}
