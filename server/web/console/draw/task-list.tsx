import type { ComponentChildren, VNode } from "preact";

export interface Task {
  /** What its tick is stored under. A task with none cannot be ticked off by hand. */
  readonly name?: string;
  readonly title: string;
  readonly text: ComponentChildren;
  /** Each link's words and address. The first is the task's button. */
  readonly links: readonly (readonly [words: string, href: string])[];
  /** For a task whose state the record shows. */
  readonly isDone?: boolean;
  /** It is never the next thing to do. */
  readonly isOptional?: boolean;
}

interface ListProps {
  readonly tasks: readonly Task[];
  /** The tasks that have been ticked off, by name. */
  readonly ticks: Readonly<Record<string, string>>;
  /** Where a tick is sent. */
  readonly action: string;
}

function Body({ task, state, action }: { task: Task; state: "done" | "next" | "later"; action: string }): VNode {
  const tick = state === "done" ? "Mark as not done" : "Mark as done";
  const buttonClass = state === "next" ? "button" : "button secondary";
  return (
    <form method="post" action={action}>
      <p>{task.text}</p>
      <div class="actions">
        {task.links.map(([words, href], at) => (
          <a key={words} class={at === 0 ? buttonClass : undefined} href={href}>
            {words}
          </a>
        ))}
        {task.name && (
          <button
            type="submit"
            class="link"
            name={state === "done" ? "untick" : "tick"}
            value={task.name}
            aria-label={`${tick}: ${task.title}`}
          >
            {tick}
          </button>
        )}
      </div>
    </form>
  );
}

/** A task that is done is folded away, so that the next one is always near the top. */
export function TaskList({ tasks, ticks, action }: ListProps): VNode {
  const isDone = (task: Task): boolean => task.isDone ?? (task.name !== undefined && task.name in ticks);
  const next = tasks.find((task) => !isDone(task) && !task.isOptional);
  return (
    <ol class="tasks">
      {tasks.map((task) => (
        <li key={task.title}>
          {isDone(task) ? (
            <details>
              <summary>
                {task.title} <span class="badge success">Done</span>
              </summary>
              <Body task={task} state="done" action={action} />
            </details>
          ) : (
            <>
              <h3>
                {task.title} {task === next && <span class="badge">Next</span>}
              </h3>
              <Body task={task} state={task === next ? "next" : "later"} action={action} />
            </>
          )}
        </li>
      ))}
    </ol>
  );
}
