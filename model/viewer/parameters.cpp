#include "viewer/parameters.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QProcess>
#include <QRegularExpression>

#include "viewer/messages.hpp"

namespace cubesim::viewer {

Parameters::Parameters(QString program, QStringList assignments)
    : program_(std::move(program)), assignments_(std::move(assignments)) {
  QStringList words{"params", "--json"};
  for (const QString& assignment : assignments_) words << "--set=" + assignment;
  QProcess process;
  process.start(program_, words);
  if (!process.waitForFinished()) {
    throw Refusal("cannot run " + program_ + ": " + process.errorString());
  }
  table_ = QJsonDocument::fromJson(process.readAllStandardOutput())["parameters"].toObject();
  if (table_.isEmpty()) {
    const QString message = without_program_name(process.readAllStandardError());
    throw Refusal(message.isEmpty() ? program_ + " did not list its parameters" : message);
  }
}

QString Parameters::value(const QString& key) const {
  const QJsonValue value = table_[key]["value"];
  if (!value.isArray()) return value.toVariant().toString();
  return QJsonDocument(value.toArray()).toJson(QJsonDocument::Compact);
}

QString Parameters::meaning(const QString& key) const {
  return key + ": " + table_[key]["meaning"].toString();
}

QStringList Parameters::choices(const QString& key) const {
  static const QRegularExpression kName("^[a-z][a-z0-9-]*$");
  // A range reads "a, b, c", "a, b, or [...]" or "auto or 1 to 8".
  const QString range = table_[key]["range"].toString();
  return range.section(" or ", 0, 0).remove(' ').split(',').filter(kName);
}

QStringList Parameters::with(const QString& assignment) const {
  const QString key = assignment.section('=', 0, 0).trimmed();
  QStringList result;
  for (const QString& other : assignments_) {
    if (other.section('=', 0, 0).trimmed() != key) result << other;
  }
  return result << assignment;
}

void Parameters::set(const QString& assignment) {
  *this = Parameters(program_, with(assignment));
}

void Parameters::set_unchecked(const QString& key, const QString& value) {
  assignments_ = with(key + "=" + value);
  QJsonObject entry = table_[key].toObject();
  entry["value"] = value;
  table_[key] = entry;
}

}  // namespace cubesim::viewer
