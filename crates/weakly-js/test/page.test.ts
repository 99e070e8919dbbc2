// The built page, used as people use it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type TestContext, test } from "node:test";
import { gzipSync } from "node:zlib";

import type { BrowserContextOptions, Page } from "playwright-core";
import { makeValid } from "weakly";

import { EXAMPLES } from "../page/examples.ts";
import { launch, serve } from "./browser.ts";
import { COMMAND, LOBES_WKT, TIE_WKT, box, collection, feature, tie } from "./shapes.ts";

const [browser, site] = [await launch(), await serve("page/dist")];

/** Any error in the page, and any request that is not for one of its own files, fails the test. */
async function open(context: TestContext, address = site, options: BrowserContextOptions = {}): Promise<Page> {
  const session = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
  const [page, faults] = [await session.newPage(), [] as string[]];
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  session.on("request", (request) => /^(assets\/[\w.-]+)?$/.test(request.url().replace(site, "").replace(/#.*/, "")) || faults.push(request.url()));
  context.after(async () => {
    await session.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  await page.locator("#finding h2").waitFor();
  return page;
}

const says = (page: Page, selector: string, text: string | RegExp) => page.locator(selector, { hasText: text }).first().waitFor();
const gives = (page: Page, text: string) => page.waitForFunction((text) => document.querySelector<HTMLTextAreaElement>("#output")?.value === text, text);
const upload = (page: Page, name: string, bytes: string | Buffer) => page.setInputFiles("#file", { name, mimeType: "", buffer: Buffer.from(bytes) });

async function copied(page: Page, selector: string): Promise<string> {
  await page.click(selector);
  await says(page, "#toast", "copied");
  return page.evaluate(() => navigator.clipboard.readText());
}

test("a paste replaces the example, and is explained and mended", async (context) => {
  const page = await open(context);
  await page.evaluate((text) => navigator.clipboard.writeText(text), TIE_WKT);
  await page.press("#text", "ControlOrMeta+V");
  await says(page, "#finding", /Two edges cross.*\(2, 2\)/);
  await page.locator(".close-up .fault").waitFor();
  await says(page, "#after", "2 polygons, valid");
  assert.equal(await copied(page, "#copy"), LOBES_WKT);
});

test("a new shape keeps the user's options, but not an example's or a file's", async (context) => {
  const page = await open(context);
  const paste = async () => {
    await page.evaluate((text) => navigator.clipboard.writeText(text), TIE_WKT);
    await page.press("#share", "ControlOrMeta+V");
    await says(page, "#command", /^echo 'POLYGON.* \| weakly make-valid --multi$/);
  };
  await page.getByRole("button", { name: "Antimeridian" }).click();
  await page.check("[name=multi]");
  await paste();
  await upload(page, "lots.csv", `name,wkt\na,"${TIE_WKT}"\n`);
  await page.click("#how summary");
  await page.fill("[name=geometryColumn]", "wkt");
  await says(page, "#command", "--geometry-column wkt");
  await paste();
});

test("each example shows a fault, and mends it", async (context) => {
  const page = await open(context);
  for (const { label } of EXAMPLES) {
    await page.getByRole("button", { name: label }).click();
    await page.locator("#stage[aria-busy=false] .close-up .line").first().waitFor();
    await says(page, "#mend[aria-busy=false] #outcome", /^[1-9] of \d features? changed$/);
  }
});

test("the command that is shown gives the same result", async (context) => {
  const page = await open(context);
  const text = `ST_GeomFromText('${TIE_WKT}')`;
  await page.fill("#text", text);
  await page.fill("[name=grid]", "3");
  await page.selectOption("[name=orient]", "cw");
  await page.check("[name=multi]");
  const result = makeValid(text, { grid: 3, orient: "cw", multi: true });
  await gives(page, result);
  const line = await copied(page, "#copy-command");
  assert.equal(execFileSync("/bin/sh", ["-c", `${line.replace("weakly", basename(COMMAND))} -q`], { env: { PATH: dirname(COMMAND) }, encoding: "utf8" }), `${result}\n`);
  await page.fill("[name=grid]", "-1");
  await says(page, "#mend-remarks", "must be a number above 0");
  assert.ok(await page.isDisabled("#save"));
  await says(page, "#command", "--grid=-1");
  await page.fill("#text", `0102000000${"05000000".padEnd(168, "0")}`);
  await says(page, "#command", /shape\.hex$/);
});

test("a link holds the shape, the options and the chosen feature", async (context) => {
  const page = await open(context);
  await page.getByRole("option", { name: "Top Field" }).click();
  await page.getByRole("button", { name: "Mend this" }).click();
  const result = makeValid(EXAMPLES[0]?.text ?? "", { snap: 0 });
  await gives(page, result);
  const link = await copied(page, "#share");
  const other = await open(context, link);
  await says(other, "#finding", "Top Field");
  await gives(other, result);
  await gives(await open(context, `${site}#shape=${encodeURIComponent(TIE_WKT)}`), LOBES_WKT);
  await says(await open(context, link.slice(0, -20)), "#finding", "damaged or cut short");
});

test("a dropped file is saved in its own format", async (context) => {
  const page = await open(context);
  const table = `name;wkt\r\nÅsa;${TIE_WKT}\r\n`;
  const dataTransfer = await page.evaluateHandle((bytes) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], "lots.csv.gz"));
    return transfer;
  }, [...gzipSync(table)]);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await says(page, "#finding", "Åsa");
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
  assert.equal(download.suggestedFilename(), "mended-lots.csv");
  assert.equal(readFileSync(await download.path(), "utf8"), table.replace(TIE_WKT, LOBES_WKT));
});

test("valid features that overlap are one click from showing it, and the result is said to fit", async (context) => {
  const page = await open(context);
  const lots = [box(20), box(0), box(3)].map((geometry, index) => ({ ...feature(geometry), properties: { name: `Lot ${index}` } }));
  await upload(page, "lots.geojson", JSON.stringify({ ...collection(), features: lots }));
  await says(page, "#tally", "3 valid");
  await page.getByRole("button", { name: "Do they fit?" }).click();
  await says(page, "#finding", /It overlaps Lot 2.*Lot 1/);
  await says(page, "#outcome", /^[12] of 3 features changed/);
  await page.fill("#text", await page.inputValue("#output"));
  await says(page, "#tally", "all fit");
});

test("binary WKB is offered to save, and not shown as text", async (context) => {
  const page = await open(context);
  await upload(page, "shapes.wkb", readFileSync("../../testdata/formats/shapes.wkb"));
  await says(page, "#outcome", "3 of 4 features changed");
  assert.match(await page.inputValue("#output"), /^[\d,]+ bytes, ready to save\.$/);
  assert.equal(await page.inputValue("#text"), "");
});

test("a format that it cannot read is named, with the command to use", async (context) => {
  const page = await open(context);
  const kinds = { "gpkg": "GeoPackage", "shp": "shapefile", "shp.zip": "zip archive", "parquet": "Parquet", "gds": "GDSII" };
  for (const [extension, name] of Object.entries(kinds)) {
    await upload(page, `my lots.${extension}`, readFileSync(`../../testdata/formats/shapes.${extension}`));
    await says(page, "#finding", new RegExp(`${name}.*weakly check 'my lots.${extension}'`));
  }
  await upload(page, "lot`s.kml", "<kml></kml>");
  await says(page, "#finding", /KML.*ogr2ogr out.gpkg 'lot`s.kml'/);
});

test("numbers with two readings wait for a choice", async (context) => {
  const page = await open(context);
  await page.fill("#text", "[[0, 4, 4, 0], [0, 4, 0, 4]]");
  await says(page, "#finding", 'points: "columns"');
  await page.selectOption("[name=points]", "columns");
  await says(page, "#finding", "Two edges cross");
});

test("users' text stays text", async (context) => {
  const page = await open(context);
  const name = '<img src=x><b id="injected">`</b>';
  await upload(page, `${name}.json`, JSON.stringify({ ...collection(), features: [tie, { type: name }].map((geometry) => ({ ...feature(tie), geometry, properties: { name } })) }));
  await page.locator(".close-up .fault").waitFor();
  for (const selector of ["#finding b", "#list b", "#command"]) await says(page, selector, name);
  await says(page, "#mend-remarks", "<img src=x>");
  assert.equal(await page.locator("#injected, main img").count(), 0);
});

test("a long list has few rows, and is worked by keyboard", async (context) => {
  const page = await open(context);
  await upload(page, "many.geojson", JSON.stringify(collection(...Array.from({ length: 20_000 }, (_, index) => (index % 5000 === 7 ? tie : box(5 * index))))));
  await says(page, "#tally", "19,996 valid");
  assert.ok((await page.locator("#list [role=option]").count()) < 30);
  await page.press("#list", "End");
  await says(page, "#list [aria-selected=true]", "Feature 19999");
  for (const key of ["Shift+Tab", "Shift+Tab", "Space", "Tab", "Tab", "Home", "ArrowDown"]) await page.keyboard.press(key);
  await says(page, "#finding", "Feature 5007");
  const x = async () => Number(await page.locator(".close-up .fault").getAttribute("cx"));
  const before = await x();
  await page.press("#panes", "ArrowLeft");
  assert.equal(await x(), before + 60);
  await page.click("#share");
  await says(page, "#toast", "too large for a link");
});

test("it fits a small phone, in the dark, and a tap chooses a feature", async (context) => {
  const page = await open(context, site, { viewport: { width: 340, height: 700 }, hasTouch: true, colorScheme: "dark" });
  await page.getByRole("option", { name: "Orchard" }).tap();
  await says(page, "#finding", "Orchard");
  await page.getByRole("button", { name: "All", exact: true }).tap();
  const { width = 0, height = 0 } = (await page.locator("#before").boundingBox()) ?? {};
  await page.locator("#before").tap({ position: { x: 0.57 * width, y: 0.55 * height } });
  await says(page, "#finding", "Mill Pond");
  await page.getByLabel("After").check();
  assert.deepEqual([await page.isVisible("#before"), await page.isVisible("#after")], [false, true]);
  assert.deepEqual(await page.evaluate(() => [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor]), [340, "rgb(15, 19, 24)"]);
});
