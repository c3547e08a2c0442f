// One Express route that sends a file's bytes from memory.
import { readFileSync } from "node:fs";
import express from "express";

const [file, port] = process.argv.slice(2);
const page = readFileSync(file);
express()
  .get("/draws/d/", (_request, response) => response.type("html").send(page))
  .listen(Number(port), "127.0.0.1", 4096);
