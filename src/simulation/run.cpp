#include "simulation/run.h"

#include <algorithm>
#include <deque>
#include <mutex>

#include "simulation/summary.h"

namespace halibut {
namespace {

// Bounds the memory that an external rule's replicates hold while they wait for it.
constexpr std::size_t kMostWaitingReplicates = 5000;

// A projection and its manager, writing to a replicate's place in the block.
class Replicate {
 public:
  Replicate(const Job& job, Manager& manager)
      : job_(job),
        manager_(manager),
        projection_(job.model, job.settings, job.layout),
        summary_(job.layout, job.model.unfished_spawning_biomass),
        orders_(job.layout.areas() * job.layout.fleets()),
        record_(job.layout.size()),
        capped_(orders_.size()) {}

  void start(std::size_t position) {
    position_ = position;
    const ReplicateKey key{job_.settings.seed, job_.block.first_replicate + position};
    projection_.start(key);
    manager_.start(key);
    summary_.reset();
    std::fill(orders_.begin(), orders_.end(), Order{});
  }

  StockView open_year(std::size_t year) {
    projection_.open_year(year);
    return projection_.view();
  }

  void close_year() {
    const Block& block = job_.block;
    const Shape& shape = job_.model.shape;
    const StockView stock = projection_.view();
    const std::size_t index = position_ * job_.settings.years() + stock.year;
    if (block.numbers != nullptr) {
      stock.numbers.copy_unpadded(shape.areas, shape,
                                  block.numbers + index * shape.areas * 2 * shape.ages);
    }
    double* record = block.series != nullptr ? block.series + index * record_.size() : &record_[0];
    manager_.decide(stock, orders_.data(), record + job_.layout.of_indicators());
    if (projection_.close_year(orders_.data(), record)) {
      for (std::size_t i = 0; i < capped_.size(); ++i) {
        capped_[i] += record[job_.layout.of_fleet(0, i) + RecordLayout::kCapped];
      }
    }
    if (block.measures != nullptr && stock.year >= block.window.begin &&
        stock.year < block.window.end) {
      summary_.add(record);
      if (stock.year + 1 == block.window.end) {
        summary_.write(block.measures + position_, block.replicates);
      }
    }
  }

  void add_capped_years_to(CappedYears& total) const {
    for (std::size_t i = 0; i < total.size(); ++i) total[i] += capped_[i];
  }

 private:
  const Job& job_;
  Manager& manager_;
  Projection projection_;
  Summary summary_;
  std::vector<Order> orders_;
  std::vector<double> record_;
  CappedYears capped_;
  std::size_t position_ = 0;
};

}  // namespace

CappedYears run(const Job& job, const Policy& policy, const ParallelFor& parallel_for) {
  CappedYears capped(job.layout.areas() * job.layout.fleets());
  std::mutex mutex;
  parallel_for(job.block.replicates, [&](std::size_t begin, std::size_t end) {
    const std::unique_ptr<Manager> manager = policy.manager();
    Replicate replicate(job, *manager);
    for (std::size_t position = begin; position < end; ++position) {
      replicate.start(position);
      for (std::size_t year = 0; year < job.settings.years(); ++year) {
        replicate.open_year(year);
        replicate.close_year();
      }
    }
    const std::lock_guard<std::mutex> lock(mutex);
    replicate.add_capped_years_to(capped);
  });
  return capped;
}

CappedYears run(const Job& job, const ExternalPolicy& policy, const ParallelFor& parallel_for) {
  const std::size_t areas = job.layout.areas();
  const std::size_t years = job.settings.years();
  const std::size_t waiting = std::min(job.block.replicates, kMostWaitingReplicates);
  Consultation consultation;
  std::deque<ExternalManager> managers;
  std::deque<Replicate> replicates;
  for (std::size_t i = 0; i < waiting; ++i) {
    replicates.emplace_back(job, managers.emplace_back(policy, consultation, i));
  }

  for (std::size_t first = 0; first < job.block.replicates; first += waiting) {
    const std::size_t count = std::min(waiting, job.block.replicates - first);
    consultation.first_replicate = job.block.first_replicate + first;
    consultation.replicates = count;
    consultation.observed.resize(count * areas * Consultation::kObservedCount);
    // Each pass closes one year and opens the next, so a replicate is fetched once a year.
    for (std::size_t year = 0; year <= years; ++year) {
      parallel_for(count, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          if (year == 0) {
            replicates[i].start(first + i);
          } else {
            replicates[i].close_year();
          }
          if (year < years) managers[i].report(replicates[i].open_year(year));
        }
      });
      consultation.year = year;
      if (year < years) policy.rule(consultation);
    }
  }
  CappedYears capped(areas * job.layout.fleets());
  for (const Replicate& replicate : replicates) replicate.add_capped_years_to(capped);
  return capped;
}

void summarise(const RecordLayout& layout, double unfished_spawning_biomass, std::size_t years,
               const Block& block) {
  Summary summary(layout, unfished_spawning_biomass);
  for (std::size_t position = 0; position < block.replicates; ++position) {
    summary.reset();
    for (std::size_t year = block.window.begin; year < block.window.end; ++year) {
      summary.add(block.series + (position * years + year) * layout.size());
    }
    summary.write(block.measures + position, block.replicates);
  }
}

}  // namespace halibut
