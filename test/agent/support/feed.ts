import { createServer } from 'node:http';
import { ADDRESS } from './policy.js';

/** A web server on the lab's server. Set `answer` to a body, or to a handler. */
export async function serveFeed(lab, answer) {
  const feed = { url: `http://${ADDRESS.server}:8080/list`, answer, requests: [] };
  const http = createServer((request, response) => {
    feed.requests.push(request.headers);
    if (typeof feed.answer === 'function') feed.answer(request, response);
    else response.end(feed.answer);
  });
  await lab.server.listen(ADDRESS.server, 8080, (socket) => http.emit('connection', socket));
  return feed;
}
