//go:build !linux

package gdal

import "os/exec"

// CanConfine reports whether the kernel can keep a program to a Command's Folder.
func CanConfine() bool { return false }

func runSandboxed(cmd *exec.Cmd, _, _ string) error { return cmd.Run() }
