package jupyter

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

// abortWindow is how long a failed cell waits for the cells that "Run All" sent with it.
const abortWindow = 50 * time.Millisecond

// serveShell answers a request. If it is a cell that fails, the cells queued behind it are not run.
func (k *Kernel) serveShell(ctx context.Context, r *request) {
	if r.kind != "execute_request" {
		k.handle(k.shell, r, k.answerQuestion)
		return
	}
	// These are counted before the reply, so that a cell sent in answer to the error does run.
	queuedBehindError := 0
	k.handle(k.shell, r, func(r *request) object {
		reply := k.execute(ctx, r)
		if reply["status"] == "error" && r.content.StopOnError && !r.content.Silent {
			time.Sleep(abortWindow)
			queuedBehindError = len(k.queue)
		}
		return reply
	})
	for range queuedBehindError {
		k.handle(k.shell, <-k.queue, func(r *request) object {
			if r.kind == "execute_request" {
				return object{"status": "aborted", "execution_count": k.executions}
			}
			return k.answerQuestion(r)
		})
	}
}

func (k *Kernel) execute(ctx context.Context, r *request) object {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	k.mu.Lock()
	k.stopCell = stop
	k.mu.Unlock()

	name, silent := "<input>", r.content.Silent
	if r.content.StoreHistory && !silent {
		k.executions++
		name = fmt.Sprintf("<cell %d>", k.executions)
	}
	endOutput := func() {}
	if !silent {
		k.publish(r, "execute_input", object{"code": r.content.Code, "execution_count": k.executions})
		endOutput = k.Output.begin(r)
	}
	data, metadata, err := k.session.Execute(ctx, name, r.content.Code)
	endOutput()

	if err != nil {
		reply := describeError(err)
		if !silent {
			k.publish(r, "error", reply)
		}
		reply["status"], reply["execution_count"] = "error", k.executions
		return reply
	}
	if data != nil && !silent {
		result := displayContent(data, metadata)
		result["execution_count"] = k.executions
		k.publish(r, "execute_result", result)
	}
	return object{
		"status": "ok", "execution_count": k.executions, "payload": []any{},
		"user_expressions": k.evaluate(ctx, r.content.UserExpressions),
	}
}

// evaluate answers the expressions that a front end sends along with a cell.
func (k *Kernel) evaluate(ctx context.Context, expressions map[string]string) object {
	results := object{}
	for _, name := range slices.Sorted(maps.Keys(expressions)) {
		data, metadata, err := k.session.Execute(ctx, "<expression>", expressions[name])
		result := displayContent(data, metadata)
		result["status"] = "ok"
		if err != nil {
			result = describeError(err)
			result["status"] = "error"
		}
		results[name] = result
	}
	return results
}

func describeError(err error) object {
	name, lines := "Error", strings.Split(err.Error(), "\n")
	if errors.Is(err, ErrInterrupted) {
		name = "KeyboardInterrupt" // Front ends know an interrupt by Python's name for it.
	}
	return object{"ename": name, "evalue": lines[0], "traceback": lines}
}

// answerQuestion answers the shell's requests that run no cell.
func (k *Kernel) answerQuestion(r *request) object {
	code := r.content.Code
	cursor := min(max(r.content.Cursor, 0), utf8.RuneCountInString(code))
	switch r.kind {
	case "complete_request":
		matches, start, end := k.session.Complete(code, cursor)
		matches = append([]string{}, matches...) // Front ends want a list, never null.
		return object{"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": end, "metadata": object{}}
	case "inspect_request":
		text, data := k.session.Inspect(code, cursor), object{}
		if text != "" {
			data["text/plain"] = text
		}
		return object{"status": "ok", "found": text != "", "data": data, "metadata": object{}}
	case "is_complete_request":
		unfinished, indent := k.session.Unfinished(code)
		if unfinished {
			return object{"status": "incomplete", "indent": indent}
		}
		return object{"status": "complete"}
	case "history_request":
		return object{"status": "ok", "history": []any{}}
	case "comm_info_request":
		return object{"status": "ok", "comms": object{}}
	case "comm_open":
		// The kernel has no widgets, and the protocol wants an unknown target closed at once.
		k.publish(r, "comm_close", object{"comm_id": r.content.CommID, "data": object{}})
		return nil
	}
	return k.answerControl(r)
}

// answerControl answers the requests that do not touch the session, and so need not wait for a cell.
func (k *Kernel) answerControl(r *request) object {
	switch r.kind {
	case "kernel_info_request":
		return object{
			"status": "ok", "protocol_version": protocolVersion, "help_links": []any{},
			"implementation": Name, "implementation_version": k.version,
			"banner": "Theseus. Type help() for the builtins.",
			// Editors know Python's syntax, of which Starlark's is a part.
			"language_info": object{
				"name": language, "version": k.version, "file_extension": ".star", "mimetype": "text/x-python",
				"codemirror_mode": "python", "pygments_lexer": "python",
			},
		}
	case "interrupt_request":
		k.Interrupt()
		return object{"status": "ok"}
	case "shutdown_request":
		// Jupyter restarts a kernel by starting a new process once this one has ended.
		reply := object{"status": "ok", "restart": r.content.Restart}
		k.publish(r, "shutdown_reply", reply)
		return reply
	}
	k.log.Printf("ignored a message of type %q", r.kind)
	return nil
}
