# What to change for your cluster. The parts and the migration share it, so they run the same image.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
namespace: nross
images:
  - name: nross-access
    newName: registry.example.gov.ph/nross-access
    newTag: 0.1.0
