// A getrf in the manner of a tuned library, in which faulty_lus.py plants faults. It has kernels
// for small orders, a search in lanes and chunks, two block sizes, a recursive panel, a product in
// tiles, a workspace that outlives the call, and a path for matrices without spare rows. It is
// included twice, so it has no guard, and its includer supplies the headers and `Real`.

constexpr int lanes = 8;
constexpr int tile_columns = 4;

struct View {
  Real* data;
  int stride;

  Real& operator()(int i, int j) const { return data[i + static_cast<std::ptrdiff_t>(j) * stride]; }
  [[nodiscard]] View from(int i, int j) const { return {&(*this)(i, j), stride}; }
};

inline int search_plainly(const Real* x, int count) {
  int best = 0;
  for (int i = 1; i < count; ++i) {
    if (std::abs(x[i]) > std::abs(x[best])) best = i;
  }
  return best;
}

inline int search_in_lanes(const Real* x, int count) {
  if (count < 2 * lanes) return search_plainly(x, count);
  std::array<Real, lanes> sizes{};
  std::array<int, lanes> places{};
  for (int lane = 0; lane < lanes; ++lane) {
    sizes[lane] = std::abs(x[lane]);
    places[lane] = lane;
  }
  const int whole = count - count % lanes;
  for (int first = lanes; first < whole; first += lanes) {
    for (int lane = 0; lane < lanes; ++lane) {
      const Real size = std::abs(x[first + lane]);
      if (size > sizes[lane]) {
        sizes[lane] = size;
        places[lane] = first + lane;
      }
    }
  }
  for (int half = lanes / 2; half > 0; half /= 2) {
    for (int lane = 0; lane < half; ++lane) {
      const Real rival = sizes[lane + half];
      if (rival > sizes[lane] || (rival == sizes[lane] && places[lane + half] < places[lane])) {
        sizes[lane] = rival;
        places[lane] = places[lane + half];
      }
    }
  }
  int best = places[0];
  for (int i = whole; i < count; ++i) {
    if (std::abs(x[i]) > std::abs(x[best])) best = i;
  }
  return best;
}

inline int search(const Real* x, int count) {
  constexpr int chunk = 512;
  int best = 0;
  for (int first = 0; first < count; first += chunk) {
    const int winner = first + search_in_lanes(x + first, std::min(chunk, count - first));
    if (std::abs(x[winner]) > std::abs(x[best])) best = winner;
  }
  return best;
}

inline void swap_rows(View a, int cols, const int* pivots, int first_step, int last_step) {
  constexpr int strip = 32;
  for (int first = 0; first < cols; first += strip) {
    const int last = std::min(first + strip, cols);
    for (int k = first_step; k < last_step; ++k) {
      if (pivots[k] == k) continue;
      for (int j = first; j < last; ++j) std::swap(a(k, j), a(pivots[k], j));
    }
  }
}

inline void solve(View lower, View b, int order, int cols) {
  for (int j = 0; j < cols; ++j) {
    for (int k = 0; k < order; ++k) {
      const Real factor = b(k, j);
      if (factor == 0) continue;
      for (int i = k + 1; i < order; ++i) b(i, j) -= lower(i, k) * factor;
    }
  }
}

inline void subtract_tile(View c, const Real* packed, View b, int rows, int cols, int depth) {
  std::array<std::array<Real, lanes>, tile_columns> sums{};
  for (int k = 0; k < depth; ++k) {
    for (int j = 0; j < cols; ++j) {
      const Real factor = b(k, j);
      for (int lane = 0; lane < lanes; ++lane) sums[j][lane] += packed[k * lanes + lane] * factor;
    }
  }
  for (int j = 0; j < cols; ++j) {
    for (int i = 0; i < rows; ++i) c(i, j) -= sums[j][i];
  }
}

inline void subtract_product(View c, View a, View b, int rows, int cols, int depth) {
  if (rows < lanes || cols < tile_columns) {
    for (int j = 0; j < cols; ++j) {
      for (int k = 0; k < depth; ++k) {
        for (int i = 0; i < rows; ++i) c(i, j) -= a(i, k) * b(k, j);
      }
    }
    return;
  }
  static std::vector<Real> packed;
  packed.resize(std::max<std::size_t>(packed.size(), std::size_t{lanes} * depth));
  for (int top = 0; top < rows; top += lanes) {
    const int height = std::min(lanes, rows - top);
    for (int k = 0; k < depth; ++k) {
      for (int i = 0; i < height; ++i) packed[k * lanes + i] = a(top + i, k);
    }
    for (int left = 0; left < cols; left += tile_columns) {
      subtract_tile(c.from(top, left), packed.data(), b.from(0, left), height,
                    std::min(tile_columns, cols - left), depth);
    }
  }
}

/// It returns info, as the routines below do. Pivots count from 0 and from the top of `a`.
inline int factor_panel(View a, int rows, int cols, int* pivots) {
  if (cols == 1) {
    pivots[0] = search(&a(0, 0), rows);
    const Real pivot = a(pivots[0], 0);
    if (pivot == 0) return 1;
    std::swap(a(0, 0), a(pivots[0], 0));
    const Real reciprocal = 1 / pivot;
    for (int i = 1; i < rows; ++i) a(i, 0) *= reciprocal;
    return 0;
  }
  const int left = cols / 2;
  const int right = cols - left;
  int info = factor_panel(a, rows, left, pivots);
  swap_rows(a.from(0, left), right, pivots, 0, left);
  solve(a, a.from(0, left), left, right);
  subtract_product(a.from(left, left), a.from(left, 0), a.from(0, left), rows - left, right, left);
  const int later = factor_panel(a.from(left, left), rows - left, right, pivots + left);
  if (info == 0 && later > 0) info = later + left;
  for (int k = left; k < cols; ++k) pivots[k] += left;
  swap_rows(a, left, pivots, left, cols);
  return info;
}

inline int factor_in_blocks(View a, int rows, int cols, int* pivots) {
  const int steps = std::min(rows, cols);
  const int block = steps >= 256 ? 64 : 16;
  int info = 0;
  for (int first = 0; first < steps; first += block) {
    const int width = std::min(block, steps - first);
    const int next = first + width;
    const int zero = factor_panel(a.from(first, first), rows - first, width, pivots + first);
    if (info == 0 && zero > 0) info = zero + first;
    for (int k = first; k < next; ++k) pivots[k] += first;
    swap_rows(a, first, pivots, first, next);
    if (next == cols) break;
    swap_rows(a.from(0, next), cols - next, pivots, first, next);
    solve(a.from(first, first), a.from(first, next), width, cols - next);
    subtract_product(a.from(next, next), a.from(next, first), a.from(first, next), rows - next,
                     cols - next, width);
  }
  return info;
}

/// The rows stay where they are until the end, as in the registers of a GPU's threads.
inline int factor_small(View a, int order, int* pivots) {
  std::array<std::array<Real, 24>, 24> rows{};
  std::array<int, 24> row_at{};
  for (int i = 0; i < order; ++i) {
    row_at[i] = i;
    for (int j = 0; j < order; ++j) rows[i][j] = a(i, j);
  }
  int info = 0;
  for (int k = 0; k < order; ++k) {
    int best = k;
    for (int i = k + 1; i < order; ++i) {
      if (std::abs(rows[row_at[i]][k]) > std::abs(rows[row_at[best]][k])) best = i;
    }
    pivots[k] = best;
    std::swap(row_at[k], row_at[best]);
    const auto& top = rows[row_at[k]];
    if (top[k] == 0 && info == 0) info = k + 1;
    for (int i = k + 1; i < order && top[k] != 0; ++i) {
      auto& row = rows[row_at[i]];
      row[k] /= top[k];
      for (int j = k + 1; j < order; ++j) row[j] -= row[k] * top[j];
    }
  }
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < order; ++j) a(i, j) = rows[row_at[i]][j];
  }
  return info;
}

inline int factor(View a, int rows, int cols, int* pivots) {
  if (rows == cols && rows <= 24) return factor_small(a, rows, pivots);
  if (a.stride == rows) return factor_in_blocks(a, rows, cols, pivots);
  static std::vector<Real> copy;
  copy.resize(std::max(copy.size(), static_cast<std::size_t>(rows) * cols));
  const View tight{copy.data(), rows};
  for (int j = 0; j < cols; ++j) std::copy_n(&a(0, j), rows, &tight(0, j));
  const int info = factor_in_blocks(tight, rows, cols, pivots);
  for (int j = 0; j < cols; ++j) std::copy_n(&tight(0, j), rows, &a(0, j));
  return info;
}
