import { render } from "preact";
import "uplot/dist/uPlot.min.css";
import { connect } from "./api/live";
import { App } from "./app";
import "./style/base.css";
import "./style/shell.css";
import "./style/overview.css";
import "./style/faceplate.css";
import "./style/trend.css";
import "./style/diagram.css";
import "./style/tuning.css";

render(<App />, document.body);
void connect();
