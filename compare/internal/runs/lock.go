package runs

import (
	"context"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// takeLock locks the file at path, and calls waiting first if another process has it locked.
func takeLock(ctx context.Context, path string, waiting func()) (*flock.Flock, error) {
	createLock(path)
	// In a folder like /tmp, Linux may refuse to open another user's file with O_CREATE.
	lock := flock.New(path, flock.SetFlag(os.O_RDONLY))
	locked, err := lock.TryLock()
	if err == nil && !locked {
		waiting()
		_, err = lock.TryLockContext(ctx, 100*time.Millisecond)
	}
	if err != nil {
		return nil, err
	}
	return lock, nil
}

// createLock makes the lock's empty file, unless it is there. Whatever the umask,
// those who may write in the folder may write this file, which a lock needs on NFS.
// A failure here shows when the lock is taken.
func createLock(path string) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return
	}
	defer file.Close()
	if folder, err := os.Stat(filepath.Dir(path)); err == nil {
		_ = file.Chmod(0o644 | folder.Mode()&0o022)
	}
}
