import { z } from "zod";

/** What each row of an upload must be. Its names match headings such as `Order ID`. */
export const order = z.object({
  orderId: z.number(),
  unitPrice: z.number().positive(),
  shipDate: z.date(),
});
