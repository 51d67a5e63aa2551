#include "simulation/run.h"

#include <algorithm>
#include <deque>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>

namespace halibut {
namespace {

void store(const Summary& summary, const Block& block, std::size_t position) {
  summary.write(block.measures + position, block.replicates,
                block.below + position * summary.bytes_below());
}

// A projection and its manager, writing to a replicate's place in the block.
class Replicate {
 public:
  explicit Replicate(const Job& job)
      : job_(job),
        years_(job.ensemble.leading().calendar.years()),
        members_(job.ensemble),
        manager_(job.policy.manager()),
        projection_(job.ensemble.leading(), job.max_f, job.stock_channels),
        orders_(job.ensemble.leading().shape.slots()),
        scratch_(job.channels.size()),
        capped_(orders_.size()) {
    if (job.summary != nullptr) summary_.emplace(*job.summary);
  }

  Manager* manager() { return manager_.get(); }

  void start(std::size_t position) {
    const Block& block = job_.block;
    position_ = position;
    const std::size_t member = block.members != nullptr ? block.members[position] - 1 : 0;
    const Beginning beginning{
        members_.model(member),
        {job_.seed, block.first_replicate + position, job_.ensemble.leading().kernels},
        member_ != member,
        member};
    member_ = member;
    projection_.start(beginning);
    manager_->start(beginning);
    if (summary_) summary_->reset();
    std::fill(orders_.begin(), orders_.end(), Order{});
  }

  void observe(std::size_t year) {
    double* series = job_.block.series;
    record_ =
        series != nullptr ? series + (position_ * years_ + year) * scratch_.size() : &scratch_[0];
    projection_.open_year(year);
    manager_->observe(projection_.view(), record_);
  }

  void assess() { manager_->assess(projection_.view(), record_); }

  void close_year() {
    const Block& block = job_.block;
    const StockView stock = projection_.view();
    manager_->decide(stock, orders_.data(), record_);
    if (projection_.close_year(orders_.data(), record_)) {
      for (std::size_t slot = 0; slot < capped_.size(); ++slot) {
        capped_[slot] += record_[job_.stock_channels.capped + slot];
      }
    }
    manager_->close(projection_.outcome());
    if (block.numbers != nullptr) {
      const Shape& shape = stock.model.shape;
      const std::size_t cells = shape.areas * shape.sexes * shape.ages;
      stock.numbers.copy_unpadded(shape.areas, shape,
                                  block.numbers + (position_ * years_ + stock.year) * cells);
    }
    if (summary_ && stock.year >= block.window.begin && stock.year < block.window.end) {
      summary_->add(record_);
      if (stock.year + 1 == block.window.end) store(*summary_, block, position_);
    }
  }

  void add_capped_years_to(CappedYears& total) const {
    for (std::size_t slot = 0; slot < total.size(); ++slot) total[slot] += capped_[slot];
  }

 private:
  const Job& job_;
  std::size_t years_;
  Members members_;
  std::optional<std::size_t> member_;
  std::unique_ptr<Manager> manager_;
  Projection projection_;
  std::optional<Summary> summary_;
  std::vector<Order> orders_;
  std::vector<double> scratch_;  // the record, where the series are not kept
  double* record_ = nullptr;
  CappedYears capped_;
  std::size_t position_ = 0;
};

void run_apart(const Job& job, const ParallelFor& parallel_for, CappedYears& capped) {
  const std::size_t years = job.ensemble.leading().calendar.years();
  std::mutex mutex;
  parallel_for(job.block.replicates, [&](std::size_t begin, std::size_t end) {
    Replicate replicate(job);
    for (std::size_t position = begin; position < end; ++position) {
      replicate.start(position);
      for (std::size_t year = 0; year < years; ++year) {
        replicate.observe(year);
        replicate.assess();
        replicate.close_year();
      }
    }
    const std::lock_guard<std::mutex> lock(mutex);
    replicate.add_capped_years_to(capped);
  });
}

// Each pass closes one year and opens the next, so a replicate is fetched once a year.
void run_together(const Job& job, const ParallelFor& parallel_for, CappedYears& capped) {
  const Policy& policy = job.policy;
  // Large managers, and draws with models of their own, wait in smaller groups to bound the memory.
  // A rule's random draws depend on these cuts, so they must fall on those of the blocks.
  std::size_t most_waiting = job.rule_block_size;
  if (policy.has_large_managers || !job.ensemble.draws.empty()) {
    most_waiting = std::gcd(most_waiting, policy.has_large_managers ? 250U : 1000U);
  }
  const std::size_t years = job.ensemble.leading().calendar.years();
  std::deque<Replicate> replicates;
  Waiting waiting;
  while (replicates.size() < std::min(job.block.replicates, most_waiting)) {
    waiting.managers.push_back(replicates.emplace_back(job).manager());
  }
  const auto for_each = [&](auto step) {
    parallel_for(waiting.managers.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t index = begin; index < end; ++index) step(replicates[index], index);
    });
  };

  for (std::size_t first = 0; first < job.block.replicates; first += most_waiting) {
    waiting.first_replicate = job.block.first_replicate + first;
    waiting.managers.resize(std::min(most_waiting, job.block.replicates - first));
    for (waiting.year = 0; waiting.year <= years; ++waiting.year) {
      for_each([&](Replicate& replicate, std::size_t index) {
        if (waiting.year == 0) {
          replicate.start(first + index);
        } else {
          replicate.close_year();
        }
        if (waiting.year == years) return;
        replicate.observe(waiting.year);
        if (!policy.after_observing) replicate.assess();
      });
      if (waiting.year == years) break;
      if (policy.after_observing) {
        policy.after_observing(waiting);
        for_each([](Replicate& replicate, std::size_t /*index*/) { replicate.assess(); });
      }
      if (policy.after_assessing) policy.after_assessing(waiting);
    }
  }
  for (const Replicate& replicate : replicates) replicate.add_capped_years_to(capped);
}

}  // namespace

CappedYears run(const Job& job, const ParallelFor& parallel_for) {
  CappedYears capped(job.ensemble.leading().shape.slots());
  (job.policy.consults() ? run_together : run_apart)(job, parallel_for, capped);
  return capped;
}

void summarise(Summary summary, std::size_t channels, std::size_t years, const Block& block) {
  for (std::size_t position = 0; position < block.replicates; ++position) {
    summary.reset();
    for (std::size_t year = block.window.begin; year < block.window.end; ++year) {
      summary.add(block.series + (position * years + year) * channels);
    }
    store(summary, block, position);
  }
}

}  // namespace halibut
