// A made-up report as a German spreadsheet saves it: with a title, a total, and a bad cell.
const SHOPS = ["Bäckerei Nord", "Café Linde", '"Obst; Gemüse"', "Kiosk am Park", "Teehaus"];
const POSTCODES = ["01067", "04109", "09111", "10115", "20095"];

function sale(at) {
  const day = String(at + 1).padStart(2, "0");
  const euros = (87.5 + at * 613.37 % 2400).toLocaleString("de", { minimumFractionDigits: 2 });
  const amount = at === 17 ? "pending" : `${euros} €`;
  return `${day}.03.2024;${SHOPS[at % 5]};${POSTCODES[at % 5]};${amount};${at * 3 % 12}%\r\n`;
}

export function sampleFile() {
  const head = "Sales in March;;;;\r\n;;;;\r\nDate;Customer;Postcode;Amount;Discount\r\n";
  const sales = Array.from({ length: 28 }, (_, at) => sale(at));
  return new File([head, ...sales, "Total;;;31.789,07 €;\r\n"], "sales-march.csv");
}
