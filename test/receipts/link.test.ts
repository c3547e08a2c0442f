import { expect, test } from "vitest";
import { sign } from "../../shared/crypto/signing.ts";
import { signerOf } from "../../shared/log/signer.ts";
import { openLink, signLink } from "../../shared/record/link.ts";

const { key, privateKey } = signerOf("ledger", "draws.example.org", "11".repeat(32));
const notice = { draw: "k-2027", key, announcement: "ab".repeat(32), person: null };
const person = { name: "A-10072", details: `O'Neil & "Zoë" (+1) 100% #2, a=b`, salt: "cd".repeat(16) };
const signed = (link) => signLink("https://example.org/draws/", link, (text) => sign(privateKey, text));
const receipt = signed({ ...notice, person });
const [page, fragment] = receipt.split("#");

test("a notice and a receipt read back as they were signed", () => {
  expect(openLink(signed(notice))).toEqual(notice);
  expect(openLink(receipt)).toEqual({ ...notice, person });
  expect(page).toBe("https://example.org/draws/verify.html");
  expect(fragment).toMatch(/^[\w%&=.~-]+$/);
});

test.each([
  ["its fields in another order", `${page}#${fragment.split("&").reverse().join("&")}`],
  ["a field that is not known", `${receipt}&utm_source=%ff&`],
  ["a + that is not encoded", receipt.replaceAll("%2B", "+")],
  ["white space round it", ` ${receipt}\r\n`],
  ["no address", `#${fragment}`],
])("a link with %s is the same link", (_, link) => {
  expect(openLink(link)).toEqual({ ...notice, person });
});

test.each([
  ["no fragment", page, "no # part"],
  ["a repeated field", `${receipt}&draw=k-2027`, '"draw" twice'],
  ["no salt", receipt.replace(/&salt=\w+/, ""), "salt is missing"],
  ["only a name", `${signed(notice)}&name=A-10072`, "details is missing"],
  ["its end cut off", receipt.slice(0, -5), "signature must be 128"],
  ["capital hex", receipt.replace("abab", "ABAB"), "announcement must be 64 lower-case"],
  ["half a character", receipt.replace("%C3%AB", "%C3"), "not percent-encoded UTF-8"],
  ["a line feed in the details", receipt.replace("%20", "%0A"), "no control characters"],
  ["a mistyped key", receipt.replace("key=draws", "key=drawz"), "check digits"],
  ["a + for a space", receipt.replace("%20", "+"), "signature does not hold"],
  ["another draw", receipt.replace("k-2027", "k-2028"), "signature does not hold"],
  ["another announcement", receipt.replace("abab", "abac"), "signature does not hold"],
  ["another number", receipt.replace("A-10072", "A-10073"), "signature does not hold"],
  ["another salt", receipt.replace("cdcd", "cdce"), "signature does not hold"],
  ["its personal fields taken out", receipt.replace(/&name=.*&salt=\w+/, ""), "signature does not hold"],
])("a link with %s is damaged", (_, link, why) => {
  expect(() => openLink(link)).toThrow(
    expect.objectContaining({ code: "link-damaged", message: expect.stringContaining(why) }),
  );
});
