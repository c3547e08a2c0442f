/**
 * Test files share a process, so a module of helpers is loaded once for many of them, and an `afterAll` at its top
 * would serve only the first. Helpers leave their tidying here instead, and `setup.ts` does it after each file.
 */

const tasks: (() => unknown)[] = [];

export function whenFileEnds(task: () => unknown) {
  tasks.push(task);
}

/** The latest first, so that a server stops before its folder is removed. One failure does not hold up the rest. */
export async function cleanUp() {
  const failures = [];
  for (const task of tasks.splice(0).reverse()) {
    try {
      await task();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
