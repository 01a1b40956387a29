import type { Driver } from "../devices/driver.ts";
import { DRIVERS } from "../devices/drivers.ts";
import { ControllerCore } from "./core.ts";
import type { ControllerOptions } from "./options.ts";

export type { ControllerOptions, StationOptions } from "./options.ts";

/** A work-station controller: it finds the stations on its lines, and joins each to a session. */
export class Controller extends ControllerCore {
  /** Makes a controller. Nothing is sent until `start`. */
  constructor(options: ControllerOptions) {
    super(options, (medium): Driver | undefined => DRIVERS[medium]);
  }
}
