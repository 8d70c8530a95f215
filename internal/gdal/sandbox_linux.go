package gdal

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// CanConfine reports whether the kernel can keep a program to a Command's Folder.
func CanConfine() bool {
	_, _, errno := unix.Syscall(unix.SYS_LANDLOCK_CREATE_RULESET, 0, 0, unix.LANDLOCK_CREATE_RULESET_VERSION)
	return errno == 0
}

// runSandboxed restricts a thread of its own and starts the program from it, so that the program
// inherits the restrictions. The thread is never unlocked, and so ends with its goroutine.
func runSandboxed(cmd *exec.Cmd, folder, scratch string) error {
	started := make(chan error)
	go func() {
		runtime.LockOSThread()
		err := denySockets()
		if err == nil && folder != "" && CanConfine() {
			err = confine(cmd.Path, folder, scratch)
		}
		if err == nil {
			err = cmd.Start()
		}
		started <- err
	}()
	if err := <-started; err != nil {
		return err
	}
	// This fails only if the program has ended, or has a lower limit already.
	_ = unix.Prlimit(cmd.Process.Pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: memoryLimit, Max: memoryLimit}, nil)
	return cmd.Wait()
}

// denySockets installs a seccomp filter under which socket(2) fails.
func denySockets() error {
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return fmt.Errorf("dropping privileges: %w", err)
	}
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}, // the number of the system call
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_SOCKET, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(unix.EACCES)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	_, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&program)))
	if errno != 0 && errno != unix.EINVAL { // without seccomp, as under an emulator, the list of drivers remains
		return fmt.Errorf("closing the network: %w", errno)
	}
	return nil
}

// confine uses Landlock to let the thread open only GDAL's installation, the folder and the scratch folder.
func confine(program, folder, scratch string) error {
	const read, write = unix.LANDLOCK_ACCESS_FS_READ_FILE, unix.LANDLOCK_ACCESS_FS_WRITE_FILE
	handled := unix.LandlockRulesetAttr{Handled_access_fs: read | write}
	ruleset, _, errno := unix.Syscall(unix.SYS_LANDLOCK_CREATE_RULESET, uintptr(unsafe.Pointer(&handled)), unsafe.Sizeof(handled), 0)
	if errno != 0 {
		return fmt.Errorf("confining: %w", errno)
	}
	defer unix.Close(int(ruleset))

	allowed := map[string]uint64{folder: read, scratch: read | write, program: read}
	for _, path := range []string{"/usr", "/lib", "/lib64", "/etc/ld.so.cache", "/dev/urandom", filepath.Join(program, "../../lib"), filepath.Join(program, "../../share")} {
		allowed[path] = read
	}
	for _, name := range []string{"LD_LIBRARY_PATH", "GDAL_DATA", "GDAL_DRIVER_PATH", "PROJ_DATA", "PROJ_LIB"} {
		for _, path := range filepath.SplitList(os.Getenv(name)) {
			allowed[path] = read
		}
	}
	for path, access := range allowed {
		fd, err := unix.Open(path, unix.O_PATH|unix.O_CLOEXEC, 0)
		if err != nil {
			continue // not on this system
		}
		rule := unix.LandlockPathBeneathAttr{Allowed_access: access, Parent_fd: int32(fd)}
		_, _, errno = unix.Syscall6(unix.SYS_LANDLOCK_ADD_RULE, ruleset, unix.LANDLOCK_RULE_PATH_BENEATH, uintptr(unsafe.Pointer(&rule)), 0, 0, 0)
		if unix.Close(fd); errno != 0 {
			return fmt.Errorf("confining to %s: %w", path, errno)
		}
	}
	if _, _, errno = unix.Syscall(unix.SYS_LANDLOCK_RESTRICT_SELF, ruleset, 0, 0); errno != 0 {
		return fmt.Errorf("confining: %w", errno)
	}
	return nil
}
