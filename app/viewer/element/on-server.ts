/** What `cellwright/viewer` is in Node. A server that renders a page has no element to define. */
export {};
