import { correctDraw, forgetDraw, receiptsFile, registerFile, signNotice } from "../api/people.ts";
import { previewSheet } from "../api/previews.ts";
import { acceptReveal, announceDraw, cancelDraw, completeDraw } from "../api/writes.ts";
import { discardDraft } from "../console/draft/discard.ts";
import { showStep, takeStep } from "../console/draft/steps.ts";
import { erasePeople, startCorrection, writeLetters, writeReceipts, writeRegister } from "../console/draw/jobs.ts";
import { saveSettings, takeWitness, writeBackup, writeSiteZip } from "../console/office/jobs.ts";
import { render } from "../reads/render.ts";
import { runDueWork } from "./scheduler.ts";

/** All that a worker can be asked to do. Each takes plain data and returns plain data. */
export const JOBS = {
  render,
  acceptReveal,
  previewSheet,
  announceDraw,
  cancelDraw,
  completeDraw,
  correctDraw,
  forgetDraw,
  receiptsFile,
  registerFile,
  signNotice,
  runDueWork,
  showStep,
  takeStep,
  discardDraft,
  startCorrection,
  erasePeople,
  writeReceipts,
  writeRegister,
  writeLetters,
  saveSettings,
  takeWitness,
  writeBackup,
  writeSiteZip,
};

export type Jobs = typeof JOBS;
