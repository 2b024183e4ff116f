//go:build unix

package main

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// The node claims more CPUs than it has, so that the tests' jobs need not queue.
const slurmConf = `ClusterName=test
SlurmctldHost=%[4]s(%[5]s)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=%[1]s/munge.socket
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
MaxArraySize=8
KillWait=2
NodeName=%[4]s NodeAddr=%[5]s CPUs=64
PartitionName=main Nodes=%[4]s Default=YES State=UP
`

// startSlurm runs a one-node cluster on loopback until the test ends.
func startSlurm(t *testing.T) {
	if testing.Short() {
		t.Skip("runs Slurm")
	}
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	for _, command := range []string{"munged", "slurmctld", "slurmd", "sbatch", "sinfo"} {
		if _, err := exec.LookPath(command); err != nil {
			t.Skipf("Slurm is not installed: %v", err)
		}
	}
	if os.Getuid() != 0 {
		t.Skip("the test's Slurm cluster needs root")
	}
	// The daemons listen on the address of the host's name.
	host, _ := os.Hostname()
	addresses, _ := net.DefaultResolver.LookupIP(t.Context(), "ip4", host)
	if len(addresses) == 0 || !addresses[0].IsLoopback() {
		t.Skipf("%s is not a loopback address in /etc/hosts, so the cluster would listen on the network", host)
	}
	host, _, _ = strings.Cut(host, ".")
	folder := t.TempDir()
	t.Setenv("SLURM_CONF", filepath.Join(folder, "slurm.conf"))
	saveFile(t, folder, "slurm.conf", fmt.Sprintf(slurmConf, folder, freePort(t), freePort(t), host, addresses[0]))
	saveFile(t, folder, "state/.keep", "")
	saveFile(t, folder, "spool/.keep", "")
	if err := os.WriteFile(filepath.Join(folder, "munge.key"), []byte(rand.Text()+rand.Text()), 0o600); err != nil {
		t.Fatal(err)
	}
	startDaemon(t, folder, "munged", "--foreground", "--force", "--origin=127.0.0.1", "--socket="+folder+"/munge.socket",
		"--key-file="+folder+"/munge.key", "--pid-file="+folder+"/munged.pid", "--seed-file="+folder+"/munged.seed")
	waitUntil(t, "munged listens", func() bool {
		_, err := os.Stat(filepath.Join(folder, "munge.socket"))
		return err == nil
	})
	startDaemon(t, folder, "slurmctld", "-D", "-i").says("Running as primary controller")
	startDaemon(t, folder, "slurmd", "-D")
	waitUntil(t, "the node is idle", func() bool { return slurmSays(t, "sinfo", "--noheader", "--format=%T") == "idle" })
	t.Cleanup(func() {
		slurmSays(t, "scancel", "--partition=main")
		waitUntil(t, "the queue is empty", func() bool { return slurmSays(t, "squeue", "--noheader") == "" })
	})
}

func startDaemon(t *testing.T, folder string, command ...string) *process {
	daemon := launch(t, folder, command...)
	t.Cleanup(func() {
		defer time.AfterFunc(5*time.Second, func() { _ = daemon.Process.Kill() }).Stop()
		_ = daemon.Process.Signal(syscall.SIGTERM)
		if _ = daemon.Wait(); t.Failed() {
			log := daemon.stderr.String()
			t.Logf("%s ends with:\n%s", command[0], log[max(0, len(log)-1500):])
		}
	})
	return daemon
}

func freePort(t *testing.T) int {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	address, _ := listener.Addr().(*net.TCPAddr)
	return address.Port
}

func slurmSays(t *testing.T, command ...string) string {
	t.Helper()
	printed, err := exec.Command(command[0], command[1:]...).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, printed)
	}
	return strings.TrimSpace(string(printed))
}
