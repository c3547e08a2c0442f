/** Indices in ascending order of ticket. Tickets are hex of one length, so they compare as text. */
export function ticketOrder(tickets: readonly string[]): number[] {
  // Seven hex digits make a small integer, which settles nearly every comparison without the whole ticket.
  const leading = Int32Array.from(tickets, (ticket) => Number.parseInt(ticket.slice(0, 7), 16));
  return tickets
    .map((_, index) => index)
    .sort(
      (a, b) =>
        (leading[a] as number) - (leading[b] as number) || ((tickets[a] as string) < (tickets[b] as string) ? -1 : 1),
    );
}
