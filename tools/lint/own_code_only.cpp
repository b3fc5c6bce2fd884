/// A plugin for clang-tidy, which does two things.
///
/// It keeps the checks from walking through the system headers. That walk takes most of their time, and clang-tidy
/// throws away whatever they find there. The checks still see all of Takt's code, with its templates' instances and
/// whatever it refers to. The static analyzer and the compiler's warnings are not affected. A check that needs a graph
/// of the whole file, such as misc-no-recursion, would miss paths through library code.
///
/// In a group of sources, it refuses a name that leads to what another source keeps to itself. Else a call could take a
/// neighbour's overload, and mean something else in the group than in its own file.

#include <clang/AST/ASTConsumer.h>
#include <clang/AST/ASTContext.h>
#include <clang/AST/RecursiveASTVisitor.h>
#include <clang/Frontend/FrontendPluginRegistry.h>

namespace {

class Trespasses : public clang::RecursiveASTVisitor<Trespasses> {
public:
    explicit Trespasses(clang::ASTContext& context) : context_(context) {}

    // NOLINTBEGIN(readability-identifier-naming): clang calls these by their names
    static bool shouldVisitTemplateInstantiations() { return true; }

    bool VisitDeclRefExpr(const clang::DeclRefExpr* use) const {
        const clang::ValueDecl* used = use->getDecl();
        const llvm::StringRef here = file_of(use->getLocation());
        const llvm::StringRef home = file_of(used->getLocation());
        if (here != home && here.ends_with(".cpp") && home.ends_with(".cpp") && !used->isExternallyVisible() &&
            !used->isCXXClassMember()) {
            clang::DiagnosticsEngine& diagnostics = context_.getDiagnostics();
            diagnostics.Report(
                use->getLocation(),
                diagnostics.getCustomDiagID(clang::DiagnosticsEngine::Error, "%0 is private to %1; rename one of them"))
                << used << home;
        }
        return true;
    }
    // NOLINTEND(readability-identifier-naming)

private:
    llvm::StringRef file_of(clang::SourceLocation place) const {
        const clang::SourceManager& sources = context_.getSourceManager();
        return sources.getFilename(sources.getExpansionLoc(place));
    }

    clang::ASTContext& context_;
};

class OwnCodeOnly : public clang::ASTConsumer {
public:
    void HandleTranslationUnit(clang::ASTContext& context) override {
        std::vector<clang::Decl*> own;
        llvm::copy_if(context.getTranslationUnitDecl()->decls(), std::back_inserter(own), is_own);
        context.setTraversalScope(own);
        Trespasses(context).TraverseAST(context);
    }

private:
    /// What a macro such as TEST declares belongs to the file that uses the macro.
    static bool is_own(const clang::Decl* declaration) {
        return !declaration->getASTContext().getSourceManager().isInSystemHeader(declaration->getLocation());
    }
};

class Plugin : public clang::PluginASTAction {
public:
    std::unique_ptr<clang::ASTConsumer> CreateASTConsumer(clang::CompilerInstance& /*compiler*/,
                                                          llvm::StringRef /*file*/) override {
        return std::make_unique<OwnCodeOnly>();
    }

    bool ParseArgs(const clang::CompilerInstance& /*compiler*/, const std::vector<std::string>& /*words*/) override {
        return true;
    }

    ActionType getActionType() override { return AddBeforeMainAction; }
};

const clang::FrontendPluginRegistry::Add<Plugin> registration("own-code-only", "Skips the system headers");

}  // namespace
