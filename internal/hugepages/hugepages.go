// Package hugepages spares a short run most of its page faults, which in a virtual machine cost a quarter of a small fit.
package hugepages
