import { type Request, type Response, Router } from "express";
import { parseShape } from "../../../shared/shapes.ts";
import { quote } from "../../../shared/text.ts";
import { parseReveal } from "../../draws/accept.ts";
import type { WebContext } from "../context.ts";
import { readBody } from "../guards/bodies.ts";
import { OPEN_TO_ALL } from "../guards/headers.ts";
import type { Gate } from "../guards/official.ts";
import { perMinute } from "../guards/rates.ts";
import { HttpError } from "../http-error.ts";
import { BYTES, PER_MINUTE } from "../limits.ts";
import type { PublicReads } from "../reads/route.ts";
import { parseJsonBody } from "./json.ts";
import { cancelRequestSchema, receiptsQuerySchema, resultRequestSchema } from "./schemas.ts";

/** The API's writes and the official's own reads, under `/api/v1`. Its public reads take the same path as the site's. */
export function apiRoutes({ queues, scheduler }: WebContext, { officialOnly }: Gate, reads: PublicReads): Router {
  const router = Router({ caseSensitive: true });
  const jsonOf = async (request: Request, limit: number): Promise<unknown> =>
    parseJsonBody(await readBody(request, limit));

  // A reveal that adds an entry is not counted: there can be no more of those than contributors.
  const revealRate = perMinute(PER_MINUTE.idleReveals, "refused or repeated reveals", {
    skipSuccessfulRequests: true,
    requestWasSuccessful: (_request, response) => response.statusCode === 201,
  });
  router
    .route("/draws/:id/reveals")
    .all((_request, response, next) => {
      response.set(OPEN_TO_ALL);
      next();
    })
    .post(revealRate, async (request, response) => {
      const reveal = parseReveal(await jsonOf(request, BYTES.anonymous));
      if (reveal.draw !== request.params.id) {
        const sentTo = quote(request.params.id);
        throw new HttpError(
          400,
          "wrong-draw",
          `This reveal is for the draw "${reveal.draw}", and was sent to ${sentTo}.`,
        );
      }
      const accepted = await queues.entries.run("acceptReveal", reveal);
      void scheduler.wake();
      response.status(accepted.alreadyLogged ? 200 : 201).json(accepted);
    });

  router.post("/previews", officialOnly, async (request, response) => {
    const body = await readBody(request, BYTES.announcement);
    const preview = await queues.drafts.run("previewSheet", body, [body.buffer]);
    response.set("Cache-Control", "no-store").type("json").send(preview);
  });

  router.post("/draws", officialOnly, async (request, response) => {
    const body = await readBody(request, BYTES.announcement);
    const announced = await queues.drafts.run("announceDraw", body, [body.buffer]);
    response.status(201).location(`draws/${announced.id}`).json(announced);
  });

  router.route("/draws/:id/result").post(officialOnly, async (request, response) => {
    const { id } = request.params;
    const { drandSignature } = parseShape(resultRequestSchema, await jsonOf(request, BYTES.small), "the request");
    await queues.results.run("completeDraw", { id, signature: drandSignature ?? undefined });
    await reads.reply(request, response, `/api/v1/draws/${id}`);
  });

  router.route("/draws/:id/cancel").post(officialOnly, async (request, response) => {
    const { reason } = parseShape(cancelRequestSchema, await jsonOf(request, BYTES.small), "the request");
    response.json(await queues.entries.run("cancelDraw", { id: request.params.id, reason }));
  });

  router.route("/draws/:id/correct").post(officialOnly, async (request, response) => {
    const body = await readBody(request, BYTES.announcement);
    const corrected = await queues.drafts.run("correctDraw", { id: request.params.id, body }, [body.buffer]);
    response.status(corrected.draw ? 201 : 200).json(corrected);
  });

  router.route("/draws/:id/forget").post(officialOnly, async (request, response) => {
    response.json(await queues.drafts.run("forgetDraw", request.params.id));
  });

  router.route("/draws/:id/link").get(officialOnly, async (request, response) => {
    response.json(await queues.entries.run("signNotice", request.params.id));
  });

  // The job has found the draw by the time that its id goes into a file's name.
  const download = (response: Response, name: string, bytes: Uint8Array): void => {
    response.attachment(name).send(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  };

  router.route("/draws/:id/receipts").get(officialOnly, async (request, response) => {
    const { id } = request.params;
    const query = parseShape(receiptsQuerySchema, { ...request.query }, "the query");
    const bytes = await queues.drafts.run("receiptsFile", { ...query, id });
    download(response, `${id}-receipts.${query.format ?? "csv"}`, bytes);
  });

  router.route("/draws/:id/register").get(officialOnly, async (request, response) => {
    const { id } = request.params;
    download(response, `${id}-register.csv`, await queues.drafts.run("registerFile", id));
  });

  return router;
}
