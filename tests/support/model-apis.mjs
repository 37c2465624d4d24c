// The wire formats of four model APIs, as far as the agent CLIs need them.
// Each has `matches(path)`, `parse(body)`, `stream(reply, send, body)` and `error(status, message)`.

/** Reported for every request. */
export const TOKENS = { input: 100, output: 20 };

let serial = 0;
const newId = (prefix) => `${prefix}_mock${process.pid}x${++serial}`;
const blocks = (content) => (typeof content === "string" ? [{ text: content }] : (content ?? []));
const textOf = (content) =>
  blocks(content)
    .map((block) => block.text ?? "")
    .join("\n");
/** Text goes out in two pieces, to show which CLIs pass deltas through. */
const halves = (text) => [text.slice(0, text.length >> 1), text.slice(text.length >> 1)];

const anthropic = {
  name: "anthropic",
  matches: (path) => path.endsWith("/messages"),
  parse: (body) => ({
    tools: (body.tools ?? []).map((tool) => tool.name),
    history: body.messages
      .filter((message) => message.role === "user")
      .flatMap((message) => blocks(message.content))
      .map((block) => (block.type === "tool_result" ? { toolResult: textOf(block.content) } : { user: block.text })),
  }),
  stream(reply, send, body) {
    const emit = (type, fields) => send({ type, ...fields }, type);
    let index = 0;
    const block = (content_block, deltas) => {
      emit("content_block_start", { index, content_block });
      for (const delta of deltas) emit("content_block_delta", { index, delta });
      emit("content_block_stop", { index: index++ });
    };
    const usage = { input_tokens: TOKENS.input, output_tokens: 1 };
    const message = { id: newId("msg"), type: "message", role: "assistant", model: body.model };
    emit("message_start", { message: { ...message, content: [], stop_reason: null, usage } });
    if (reply.text) {
      block(
        { type: "text", text: "" },
        halves(reply.text).map((text) => ({ type: "text_delta", text })),
      );
    }
    if (reply.tool) {
      block({ type: "tool_use", id: newId("toolu"), name: reply.tool, input: {} }, [
        { type: "input_json_delta", partial_json: JSON.stringify(reply.args) },
      ]);
    }
    const delta = { stop_reason: reply.tool ? "tool_use" : "end_turn", stop_sequence: null };
    emit("message_delta", { delta, usage: { output_tokens: TOKENS.output } });
    emit("message_stop");
  },
  error(status, message) {
    const type = { 401: "authentication_error", 429: "rate_limit_error" }[status] ?? "api_error";
    return { type: "error", error: { type, message } };
  },
};

function openaiError(status, message) {
  const code = { 401: "invalid_api_key", 429: "rate_limit_exceeded" }[status] ?? "server_error";
  return { error: { message, type: code, param: null, code } };
}

const openaiResponses = {
  name: "openaiResponses",
  matches: (path) => path.endsWith("/responses"),
  parse: (body) => ({
    tools: [body, ...body.input] // tools may also arrive as an input item, inside namespaces
      .flatMap((holder) => holder.tools ?? [])
      .flatMap((tool) => tool.tools ?? [tool])
      .map((tool) => tool.name),
    history: body.input.map((item) => ({
      toolResult: item.type?.endsWith("_call_output") ? textOf(item.output) : undefined,
      user: item.role === "user" ? textOf(item.content) : undefined,
    })),
  }),
  stream(reply, send, body) {
    const emit = (type, fields) => send({ type, ...fields }, type);
    const response = { id: newId("resp"), created_at: 0, model: body.model };
    const output = [];
    const item = (start, finish, deltas = []) => {
      const output_index = output.length;
      emit("response.output_item.added", { output_index, item: start });
      for (const delta of deltas) {
        emit("response.output_text.delta", { output_index, item_id: start.id, content_index: 0, delta });
      }
      output.push({ ...start, ...finish, status: "completed" });
      emit("response.output_item.done", { output_index, item: output.at(-1) });
    };
    emit("response.created", { response });
    if (reply.text) {
      const content = [{ type: "output_text", text: reply.text, annotations: [] }];
      item({ type: "message", id: newId("msg"), role: "assistant", content: [] }, { content }, halves(reply.text));
    }
    if (reply.tool) {
      const start = { id: newId("fc"), call_id: newId("call"), name: reply.tool };
      if (typeof reply.args === "string")
        item({ ...start, type: "custom_tool_call", input: "" }, { input: reply.args });
      else item({ ...start, type: "function_call", arguments: "" }, { arguments: JSON.stringify(reply.args) });
    }
    const usage = {
      input_tokens: TOKENS.input,
      output_tokens: TOKENS.output,
      total_tokens: TOKENS.input + TOKENS.output,
    };
    emit("response.completed", { response: { ...response, status: "completed", output, usage } });
  },
  error: openaiError,
};

const openaiChat = {
  name: "openaiChat",
  matches: (path) => path.endsWith("/chat/completions"),
  parse: (body) => ({
    tools: (body.tools ?? []).map((tool) => tool.function.name),
    history: body.messages.map((message) => ({
      toolResult: message.role === "tool" ? textOf(message.content) : undefined,
      user: message.role === "user" ? textOf(message.content) : undefined,
    })),
  }),
  stream(reply, send, body) {
    const head = { id: newId("chatcmpl"), object: "chat.completion.chunk", created: 0, model: body.model };
    const emit = (delta, finish_reason = null, usage) =>
      send({ ...head, choices: [{ index: 0, delta, finish_reason }], usage });
    emit({ role: "assistant" });
    if (reply.text) for (const content of halves(reply.text)) emit({ content });
    if (reply.tool) {
      const invocation = { name: reply.tool, arguments: JSON.stringify(reply.args) };
      emit({ tool_calls: [{ index: 0, id: newId("call"), type: "function", function: invocation }] });
    }
    emit({}, reply.tool ? "tool_calls" : "stop", {
      prompt_tokens: TOKENS.input,
      completion_tokens: TOKENS.output,
      total_tokens: TOKENS.input + TOKENS.output,
    });
    send("[DONE]");
  },
  error: openaiError,
};

const gemini = {
  name: "gemini",
  matches: (path) => /:(streamG|g)enerateContent$/.test(path),
  parse: (body) => ({
    tools: (body.tools ?? []).flatMap((group) => group.functionDeclarations ?? []).map((tool) => tool.name),
    history: body.contents
      .filter((content) => content.role === "user")
      .flatMap((content) => content.parts)
      .map((part) => ({
        toolResult: part.functionResponse && Object.values(part.functionResponse.response).join("\n"),
        user: part.text,
      })),
  }),
  chunk: (parts, finishReason) => ({
    candidates: [{ index: 0, content: { role: "model", parts }, finishReason }],
    usageMetadata: finishReason && {
      promptTokenCount: TOKENS.input,
      candidatesTokenCount: TOKENS.output,
      totalTokenCount: TOKENS.input + TOKENS.output,
    },
  }),
  stream(reply, send) {
    const parts = reply.text ? halves(reply.text).map((text) => ({ text })) : [];
    if (reply.tool) parts.push({ functionCall: { name: reply.tool, args: reply.args } });
    for (const part of parts) send(gemini.chunk([part], part === parts.at(-1) ? "STOP" : undefined));
  },
  /** Gemini CLI's model router asks one non-streaming question before the real request. */
  routerAnswer() {
    const verdict = { complexity_reasoning: "mock", complexity_score: 1, reasoning: "mock", model_choice: "flash" };
    return gemini.chunk([{ text: JSON.stringify(verdict) }], "STOP");
  },
  error(code, message) {
    const status = { 401: "UNAUTHENTICATED", 429: "RESOURCE_EXHAUSTED" }[code] ?? "INTERNAL";
    return { error: { code, message, status } };
  },
};

export const APIS = [anthropic, openaiResponses, openaiChat, gemini];
