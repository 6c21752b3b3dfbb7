// Calls the REST API with the page's session.

export class ApiError extends Error {
  constructor(status, body) {
    super(messagesIn(body).join(" ") || `The server answered ${status}.`);
    this.status = status;
    this.body = body;
  }
}

function messagesIn(body) {
  if (typeof body === "string") return [body];
  return body && typeof body === "object" ? [...new Set(Object.values(body).flatMap(messagesIn))] : [];
}

// The cookie is read each time: signing in again in another tab replaces it.
const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";

/** Resolves to the reply's JSON. Rejects with an ApiError if refused, or a TypeError if the network is down. */
export async function api(method, url, body, { headers, ...options } = {}) {
  const response = await fetch(url, {
    method,
    headers: { "Content-Type": "application/json", "X-CSRFToken": csrfToken(), ...headers },
    body: body === undefined ? undefined : JSON.stringify(body),
    ...options,
  });
  const isJson = response.headers.get("Content-Type")?.includes("json") && response.status !== 204;
  const reply = isJson ? await response.json() : null;
  if (!response.ok) throw new ApiError(response.status, reply);
  return reply;
}
