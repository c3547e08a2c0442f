import { Frontier, leafHash } from "../../shared/log/merkle.ts";
import { signCheckpoint } from "../../shared/log/signer.ts";

/** A tree that keeps every subtree and every root that it has had. */
export function memoryTree(leaves: string[]) {
  const [frontier, subtrees] = [new Frontier(), new Map()];
  const roots = [frontier.root()];
  for (const leaf of leaves) {
    frontier.append(leaf, ({ level, position }, root) => subtrees.set(`${level}/${position}`, root));
    roots.push(frontier.root());
  }
  return {
    tree: (size: number) => ({ size, root: roots[size] }),
    read: ({ level, position }) => subtrees.get(`${level}/${position}`),
  };
}

/** Grows a real ledger quickly, with entries of a type that is hashed and not judged, and signs the new size. */
export function pad(ledger, size: number) {
  const { store } = ledger;
  store.write(() => {
    const tree = ledger.frontier(ledger.size());
    while (tree.size < size) {
      const body = `{"n":"é${tree.size}","type":"padding"}`;
      store.run("INSERT INTO entries VALUES (?, ?)", tree.size, body);
      tree.append(leafHash(body), ({ level, position }, root) =>
        store.run("INSERT INTO subtrees VALUES (?, ?, ?)", level, position, root),
      );
    }
    store.run("INSERT INTO checkpoints VALUES (?, ?)", size, signCheckpoint(ledger.signer(), size, tree.root()));
  });
}
