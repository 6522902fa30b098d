import { afterEach, expect, test, vi } from "vitest";
import { readDate, toDateInput } from "../../src/lib/dateInput.ts";

const at = (iso) => BigInt(Date.parse(iso) / 1_000);

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["America/New_York", "2027-03-14T02:30"],
  ["America/New_York", "2027-03-14T02:00"],
  ["Europe/Berlin", "2027-03-28T02:59"],
  ["Australia/Lord_Howe", "2027-10-03T02:15"],
  ["America/Santiago", "2027-09-05T00:00"],
  ["Pacific/Apia", "2011-12-30T12:00"],
])("in %s the clocks skip %s", (zone, text) => {
  vi.stubEnv("TZ", zone);
  expect(readDate(text)).toEqual({ error: expect.stringContaining("skip that time") });
});

test.each([
  ["America/New_York", "2027-11-07T01:30", "-04:00", "-05:00"],
  ["Europe/London", "2027-10-31T01:00", "+01:00", "+00:00"],
  ["Australia/Lord_Howe", "2027-04-04T01:45", "+11:00", "+10:30"],
  ["America/Santiago", "2027-04-03T23:30", "-03:00", "-04:00"],
])("in %s the clocks show %s twice, and either can be chosen", (zone, text, first, second) => {
  vi.stubEnv("TZ", zone);
  expect(readDate(text)).toEqual({ error: expect.stringContaining("comes twice") });
  expect(readDate(`${text} first`)).toEqual({ value: at(text + first) });
  expect(readDate(`${text} second`)).toEqual({ value: at(text + second) });
});

test.each([
  ["America/New_York", "2027-03-14"],
  ["America/New_York", "2027-11-07"],
  ["Pacific/Chatham", "2027-04-03"],
])("in %s, every quarter of an hour around %s is read back as it was written", (zone, day) => {
  vi.stubEnv("TZ", zone);
  for (let time = at(day) - 86_400n; time < at(day) + 172_800n; time += 900n) {
    expect(readDate(toDateInput(time))).toEqual({ value: time });
  }
});

test.each([
  ["20277-03-14T20:00", "year in four digits"],
  ["0027-03-14T20:00", "year in four digits"],
  ["", "Fill in every part"],
  ["2027-03-14", "Fill in every part"],
  ["2027-02-30T20:00", "a day that the month has"],
  ["2027-13-01T20:00", "a day that the month has"],
])("%j cannot be read", (text, advice) => {
  expect(readDate(text)).toEqual({ error: expect.stringMatching(`^That date cannot be read.*${advice}`) });
});

test("a time that stands for never leaves the field empty", () => {
  expect(toDateInput(2n ** 63n - 1n)).toBe("");
});
