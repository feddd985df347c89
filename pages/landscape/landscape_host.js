// The landscape on the dashboard.
import { Landscape } from "../pictures/map/landscape.js";
import { liveMap } from "../pictures/map/live_map.js";

export default liveMap("api/landscape", (element, listeners) => new Landscape(element, listeners));
