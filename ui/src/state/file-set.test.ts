import { beforeEach, expect, test, vi } from "vitest";

import * as backend from "../backend";
import { fileRow, filesCard } from "../logic/examples";
import { FileSet } from "./file-set.svelte";

vi.mock("../backend");
const inspectFiles = vi.mocked(backend.inspectFiles);

const refusal = (message: string) => Object.assign(new Error(message), { code: "archive", role: null });

beforeEach(() => {
  inspectFiles.mockReset().mockImplementation((paths, { kinds }) => {
    const bad = paths.find((path) => path.includes("bad"));
    if (bad) return Promise.reject(refusal(`${bad} is cut short.`));
    const rowOf = (path: string) =>
      fileRow(path, path.endsWith(".csv") ? { question: "Which is it?", kind: kinds[path] ?? null } : {});
    return Promise.resolve({ ...filesCard(paths.map(rowOf)), wants_owner: paths.includes("/notes.json") });
  });
});

test("bad files are each named, and cost neither the earlier files nor those that came with them", async () => {
  const files = new FileSet();
  await files.add(["/a.zip"]);
  await files.add(["/bad.zip", "/b.zip", "/c.zip", "/bad.tar", "/d.zip"]);
  expect(files.card?.files.map(({ key }) => key)).toEqual(["/a.zip", "/b.zip", "/c.zip", "/d.zip"]);
  expect(files.refusals).toEqual(["/bad.zip is cut short.", "/bad.tar is cut short."]);
});

test("good files are read once, however often they are dropped", async () => {
  const files = new FileSet();
  await files.add(["/a.zip", "/b.zip", "/a.zip"]);
  await files.add(["/b.zip"]);
  expect(files.paths).toEqual(["/a.zip", "/b.zip"]);
  expect(inspectFiles).toHaveBeenCalledOnce();
});

test("files dropped while others are being read are not lost", async () => {
  const files = new FileSet();
  const both = Promise.all([files.add(["/a.zip"]), files.add(["/b.zip"])]);
  expect(files.busy).toBe(true);
  await both;
  expect([files.paths, files.busy]).toEqual([["/a.zip", "/b.zip"], false]);
});

test("a question has no answer until the person gives one, and the last one given stays", async () => {
  const files = new FileSet();
  await files.add(["/list.csv"]);
  expect([files.unanswered?.key, files.answers.kinds]).toEqual(["/list.csv", {}]);
  await Promise.all([files.answer("/list.csv", "follows"), files.answer("/list.csv", "blocks")]);
  expect([files.unanswered, files.answers.kinds]).toEqual([undefined, { "/list.csv": "blocks" }]);
});

test("an answer shows at once, and is taken back if the engine refuses it", async () => {
  const files = new FileSet();
  await files.add(["/list.csv"]);
  inspectFiles.mockRejectedValueOnce(refusal("These are not servers."));
  const answering = files.answer("/list.csv", "domain_blocks");
  expect(files.kindOf(fileRow("/list.csv"))).toBe("domain_blocks");
  await answering;
  expect([files.kindOf(fileRow("/list.csv")), files.answers.kinds]).toEqual([null, {}]);
  expect(files.mistake).toEqual({ key: "/list.csv", message: "These are not servers." });
});

test("removing a file forgets its answer and no other", async () => {
  const files = new FileSet();
  await files.add(["/a.csv", "/b.csv"]);
  await files.answer("/a.csv", "follows");
  await files.answer("/b.csv", "blocks");
  await files.remove("/a.csv");
  expect([files.paths, files.answers.kinds]).toEqual([["/b.csv"], { "/b.csv": "blocks" }]);
  await files.remove("/b.csv");
  expect(files.card).toBeUndefined();
});

test("the old address is sent only while its field is shown", async () => {
  const files = new FileSet();
  await files.add(["/notes.json", "/a.zip"]);
  expect(files.answers.owner).toBeNull();
  files.owner = " @ann@old.example ";
  expect(files.answers.owner).toBe("@ann@old.example");
  await files.remove("/notes.json");
  expect(files.answers.owner).toBeNull();
});
