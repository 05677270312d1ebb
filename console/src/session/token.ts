// The token lasts as long as the tab. Where storage is switched off, it lasts until the page is loaded again.

const key = "takt.token";

export function keepToken(token: string | undefined): void {
  try {
    if (token === undefined) {
      sessionStorage.removeItem(key);
    } else {
      sessionStorage.setItem(key, token);
    }
  } catch {
    return;
  }
}

export function keptToken(): string | undefined {
  try {
    return sessionStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Takes a token out of the address, so that it is not shown, bookmarked or passed on with a link. */
export function takeTokenFromAddress(): string | undefined {
  const token = /^#token=(.*)$/.exec(location.hash)?.[1];
  if (token !== undefined) {
    history.replaceState(null, "", location.pathname);
  }
  return token;
}
