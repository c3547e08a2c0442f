import * as z from "zod/mini";
import manifest from "../../../package.json" with { type: "json" };
import { cardSchema, revealMessageSchema } from "../../../shared/record/entries.ts";
import { hex, id, LISTS, whole } from "../../../shared/shapes.ts";
import { MAX_PAGE_LENGTH } from "../limits.ts";
import { describedPreviewRequestSchema, previewSchema } from "./preview-schemas.ts";
import * as schemas from "./schemas.ts";

const COMPONENTS = {
  PreviewRequest: describedPreviewRequestSchema,
  Preview: previewSchema,
  AnnounceRequest: schemas.describedAnnounceRequestSchema,
  Announced: schemas.announcedSchema,
  Reveal: revealMessageSchema,
  Accepted: schemas.acceptedSchema,
  ResultRequest: schemas.resultRequestSchema,
  CancelRequest: schemas.cancelRequestSchema,
  CorrectRequest: schemas.correctRequestSchema,
  Corrected: schemas.correctedSchema,
  Forgotten: schemas.forgottenSchema,
  Link: schemas.linkSchema,
  DrawStatus: schemas.statusSchema,
  Draw: schemas.drawSchema,
  DrawList: schemas.drawListSchema,
  Invitation: schemas.invitationSchema,
  Card: cardSchema,
  CardReceived: schemas.cardReceivedSchema,
  Health: schemas.healthSchema,
  ProblemDetails: schemas.problemDetailsSchema,
};
type Component = keyof typeof COMPONENTS;

function jsonSchema(schema: z.ZodMiniType): object {
  // As input, a reply's schema allows the fields that a later release may add.
  const { $schema: _, ...described } = z.toJSONSchema(schema, {
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema: node }) {
      const list = LISTS.get(zodSchema);
      if (list)
        Object.assign(node, { minItems: list.min, maxItems: list.max, type: "array", items: jsonSchema(list.item) });
    },
  });
  return described;
}

function content(component: Component, type = "application/json"): object {
  return { [type]: { schema: { $ref: `#/components/schemas/${component}` } } };
}

function operation(operationId: string, summary: string, replies: Record<number, object>, more: object = {}): object {
  const refused = { description: "Refused", content: content("ProblemDetails", "application/problem+json") };
  return { operationId, summary, ...more, responses: { ...replies, default: refused } };
}

const reply = (description: string, component: Component): object => ({ description, content: content(component) });
const takes = (component: Component, required = true): object => ({
  requestBody: { required, content: content(component) },
});
const file = (description: string, ...types: string[]): object => ({
  description,
  content: Object.fromEntries(types.map((type) => [type, { schema: { type: "string" } }])),
});
const OFFICIAL = { security: [{ token: [] }] };

export function openApiDocument(): object {
  const parameters = [{ name: "id", in: "path", required: true, schema: jsonSchema(id) }];
  const invited = [{ name: "token", in: "path", required: true, schema: jsonSchema(hex(32)) }];
  const paging = [
    { name: "limit", in: "query", schema: jsonSchema(whole(1, MAX_PAGE_LENGTH)) },
    { name: "offset", in: "query", schema: jsonSchema(whole()) },
  ];
  const forReceipts = Object.entries(schemas.receiptsQuerySchema.shape).map(([name, schema]) => ({
    name,
    in: "query",
    schema: jsonSchema(schema),
  }));
  return {
    openapi: "3.1.0",
    info: {
      title: "Allot",
      version: manifest.version,
      description:
        "Public lotteries that anyone can check. These replies are the server's word; a transcript is the proof.",
    },
    servers: [{ url: "../.." }],
    paths: {
      "/api/v1/previews": {
        post: operation(
          "preview",
          "Read a sheet into a problem, with its rules and chances. Nothing is recorded",
          { 200: reply("What was read", "Preview") },
          { ...OFFICIAL, ...takes("PreviewRequest") },
        ),
      },
      "/api/v1/draws": {
        get: operation(
          "listDraws",
          "List the draws, newest first",
          { 200: reply("One page", "DrawList") },
          { parameters: paging },
        ),
        post: operation(
          "announce",
          "Announce a draw",
          { 201: reply("Logged", "Announced") },
          { ...OFFICIAL, ...takes("AnnounceRequest") },
        ),
      },
      "/api/v1/draws/{id}": {
        parameters,
        get: operation("getDraw", "Where a draw stands, and its outcome", { 200: reply("The draw", "Draw") }),
      },
      "/api/v1/draws/{id}/reveals": {
        parameters,
        post: operation(
          "reveal",
          "Deliver a contributor's reveal",
          { 200: reply("Logged before", "Accepted"), 201: reply("Logged", "Accepted") },
          takes("Reveal"),
        ),
      },
      "/api/v1/draws/{id}/result": {
        parameters,
        post: operation(
          "complete",
          "Log a draw's result, or get the one that it has",
          { 200: reply("The draw", "Draw") },
          { ...OFFICIAL, ...takes("ResultRequest", false) },
        ),
      },
      "/api/v1/draws/{id}/cancel": {
        parameters,
        post: operation(
          "cancel",
          "Cancel an open draw",
          { 200: reply("Cancelled", "DrawStatus") },
          { ...OFFICIAL, ...takes("CancelRequest") },
        ),
      },
      "/api/v1/draws/{id}/correct": {
        parameters,
        post: operation(
          "correct",
          "Cancel a draw and announce a corrected list, in one step",
          { 200: reply("A dry run", "Corrected"), 201: reply("Logged", "Corrected") },
          { ...OFFICIAL, ...takes("CorrectRequest") },
        ),
      },
      "/api/v1/draws/{id}/link": {
        parameters,
        get: operation("getLink", "The signed link of a draw's notice", { 200: reply("The link", "Link") }, OFFICIAL),
      },
      "/api/v1/draws/{id}/receipts": {
        parameters,
        get: operation(
          "getReceipts",
          "Each person's number, signed link and result",
          { 200: file("A mail merge's table, or letters", "text/csv", "text/html") },
          { ...OFFICIAL, parameters: forReceipts },
        ),
      },
      "/api/v1/draws/{id}/register": {
        parameters,
        get: operation(
          "getRegister",
          "Who holds each number, for an auditor",
          { 200: file("name, details and salt", "text/csv") },
          OFFICIAL,
        ),
      },
      "/api/v1/draws/{id}/forget": {
        parameters,
        post: operation("forget", "Erase a draw's register", { 200: reply("Erased", "Forgotten") }, OFFICIAL),
      },
      "/api/v1/invitations/{token}": {
        parameters: invited,
        get: operation("getInvitation", "Who invites, and to which draw", {
          200: reply("The invitation", "Invitation"),
        }),
      },
      "/api/v1/invitations/{token}/cards": {
        parameters: invited,
        post: operation(
          "sendCard",
          "Offer a contributor's card for a draw that is being prepared",
          { 200: reply("Received before", "CardReceived"), 201: reply("Received", "CardReceived") },
          takes("Card"),
        ),
      },
      "/healthz": {
        get: operation("health", "Whether the server can do its work", { 200: reply("It can", "Health") }),
      },
    },
    components: {
      schemas: Object.fromEntries(Object.entries(COMPONENTS).map(([name, schema]) => [name, jsonSchema(schema)])),
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
}
