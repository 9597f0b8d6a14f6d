export type { HeaderOptions } from "./options.ts";
export { withHeaders } from "./with_headers.ts";
