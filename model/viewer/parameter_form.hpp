// Rows of controls, each of which shows and sets one parameter.
#pragma once

#include <QFormLayout>
#include <functional>
#include <vector>

#include "viewer/parameters.hpp"

namespace cubesim::viewer {

class ParameterForm : public QFormLayout {
 public:
  /// Gets KEY=VALUE.
  using Assign = std::function<void(const QString&)>;

  explicit ParameterForm(Assign assign) : assign_(std::move(assign)) {}

  /// A list of the names that the program accepts.
  void add_choice(const QString& label, const QString& key);
  /// A value to type.
  void add_entry(const QString& label, const QString& key);
  /// KEY=VALUE to type, for any parameter.
  void add_free_entry(const QString& label);
  /// Lists what is set but has no row, except for keys that start with one of those.
  void add_others(const QStringList& shown_elsewhere);
  void show_values(const Parameters& parameters);

 private:
  Assign assign_;
  QStringList keys_;
  std::vector<std::function<void(const Parameters&)>> updates_;
};

}  // namespace cubesim::viewer
