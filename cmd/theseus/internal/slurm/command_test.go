package slurm

import "testing"

func TestABusyControllerIsToldFromARefusal(t *testing.T) {
	const failed = "sbatch: error: Batch job submission failed: "
	for complaint, want := range map[string]bool{
		failed + "Rate limit exceeded, please retry later":                  true,
		failed + "Unexpected missing socket error":                          true,
		failed + "Unexpected message received":                              true,
		failed + "Unable to create job record, try again":                   true,
		failed + "Transport endpoint is not connected":                      true,
		"slurm_load_jobs error: Socket timed out on send/recv operation":    true,
		failed + "Invalid account or account/partition combination":         false,
		"sbatch: error: no account; try again with --account":               false,
		"sbatch: RPC rate limit exceeded\n" + failed + "Invalid partition.": false,
	} {
		if mayPass(complaint) != want {
			t.Errorf("%q: tried again is %v", complaint, !want)
		}
	}
}
