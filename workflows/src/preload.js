// The SDK takes a stack trace of every promise, which is much of a workflow's work. Three frames still place an error.
Error.stackTraceLimit = 3;
