// Package process holds what differs between platforms about child processes and memory.
package process
