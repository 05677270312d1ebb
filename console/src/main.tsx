import { render } from "preact";
import { SessionContext } from "./session/context";
import { Login } from "./session/login";
import { useLogin } from "./session/use_login";
import { Shell } from "./shell/shell";
import { applyKeptTheme } from "./shell/theme";
import "./styles/console.css";

function Console() {
  const { session, error, trying, logIn } = useLogin();
  if (!session) {
    return <Login error={error} trying={trying} logIn={logIn} />;
  }
  return (
    <SessionContext.Provider value={session}>
      <Shell />
    </SessionContext.Provider>
  );
}

applyKeptTheme();
render(<Console />, document.body);
