// The burstcode-mpi command.
#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <cstdio>
#include <vector>

#include "cli/mpi/messages.h"
#include "cli/mpi/ranks.h"
#include "cli/program.h"
#include "common/system/hardware.h"

namespace {

burstcode::mpi::RankLayout find_layout() {
  burstcode::mpi::RankLayout layout;
  MPI_Comm_size(MPI_COMM_WORLD, &layout.ranks);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int local_rank = 0;
  int local_ranks = 1;
  MPI_Comm_rank(machine, &local_rank);
  MPI_Comm_size(machine, &local_ranks);

  // The launcher may have bound each rank to cores of its own, or left them to share.
  cpu_set_t own{};
  sched_getaffinity(0, sizeof own, &own);
  std::vector<cpu_set_t> all(local_ranks);
  MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, machine);
  layout.sharing_ranks = static_cast<int>(std::count_if(
      all.begin(), all.end(), [&own](const cpu_set_t& other) { return CPU_EQUAL(&own, &other); }));

  // The same goes for GPUs, which Slurm's --gpus-per-task has divided already.
  const std::uint64_t view = std::hash<std::string>()(burstcode::view_of_gpus());
  std::vector<std::uint64_t> views(local_ranks);
  MPI_Allgather(&view, 1, MPI_UINT64_T, views.data(), 1, MPI_UINT64_T, machine);
  layout.ranks_on_gpus = static_cast<int>(std::ranges::count(views, view));
  layout.rank_on_gpus =
      static_cast<int>(std::count(views.begin(), views.begin() + local_rank, view));
  MPI_Comm_free(&machine);
  return layout;
}

}  // namespace

int main(int argument_count, char** arguments) {
  int threading = MPI_THREAD_SINGLE;
  MPI_Init_thread(&argument_count, &arguments, MPI_THREAD_SERIALIZED, &threading);
  if (threading < MPI_THREAD_SERIALIZED) {
    std::fputs("burstcode: error: this MPI library does not support MPI_THREAD_SERIALIZED\n",
               stderr);
    MPI_Abort(MPI_COMM_WORLD, burstcode::cli::exit_failed);
  }
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const burstcode::mpi::RankLayout layout = find_layout();
  int status = burstcode::cli::exit_done;
  if (rank == 0) {
    burstcode::mpi::Coordinator coordinator(layout);
    const burstcode::mpi::HeldOutput output;
    status = burstcode::cli::run(argument_count, arguments, &coordinator);
    coordinator.dismiss();
    if (!output.release()) {
      std::perror("burstcode: error: cannot write the output");
      status = burstcode::cli::exit_failed;
    }
  } else {
    // A signal to the whole job must leave this rank alive while rank 0 saves.
    burstcode::cli::catch_stop_signals();
    burstcode::mpi::serve(layout);
  }
  burstcode::mpi::finish_sending();
  MPI_Finalize();
  return burstcode::cli::leave(status);
}
