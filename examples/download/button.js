// An "Export" button. `deno task page` serves it under /examples/download/index.html.
import { stringify } from "../../dist/mod.js";

const orders = [{ id: 1, buyer: { name: "Müller", zip: "01067" }, total: 12.5 }];

document.querySelector("button").onclick = () => {
  const text = stringify(orders, {
    columns: [
      { value: "buyer.name", header: "Buyer" },
      { value: "buyer.zip", header: "Postcode", excelText: true },
      { value: "total", header: "Total", decimals: 2 },
    ],
    locale: navigator.language,
    bom: true,
  });
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv;charset=utf-8" }));
  Object.assign(document.createElement("a"), { href, download: "orders.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
};
